import type { Span } from '../markup.js';
import type { Tag, TaggedText } from './tags.js';

const SNIPPETS = 3;

/** `end` is where its `\n` is, or the end of the text. */
interface Line extends Span {
  readonly tags: Tag[];
}

function lineEnd(text: string, from: number): number {
  const newline = text.indexOf('\n', from);
  return newline < 0 ? text.length : newline;
}

/** The lines that have tags, in order. A tag that runs over several lines is cut into one for each. */
function taggedLines({ text, tags }: TaggedText): Line[] {
  const lines: Line[] = [];
  for (const { start, end, clause } of tags) {
    for (let from = start; from < end;) {
      let line = lines.at(-1);
      if (!line || from > line.end) {
        line = { start: from === 0 ? 0 : text.lastIndexOf('\n', from - 1) + 1, end: lineEnd(text, from), tags: [] };
        lines.push(line);
      }
      const to = Math.min(end, line.end);
      if (/\S/.test(text.slice(from, to))) line.tags.push({ start: from - line.start, end: to - line.start, clause });
      from = to + 1;
    }
  }
  return lines.filter((line) => line.tags.length > 0);
}

/** The lines with the most tags, and then as many from the top as are lacking, which keep their line ends. */
export function snippetsOf(tagged: TaggedText): TaggedText[] {
  const { text } = tagged;
  const best = taggedLines(tagged)
    .sort((a, b) => b.tags.length - a.tags.length)
    .slice(0, SNIPPETS);
  const snippets: TaggedText[] = best.map(({ start, end, tags }) => ({ text: text.slice(start, end), tags }));
  for (let start = 0; snippets.length < SNIPPETS && start < text.length;) {
    const line = text.slice(start, lineEnd(text, start) + 1);
    if (/\S/.test(line) && !best.some((shown) => shown.start === start)) snippets.push({ text: line, tags: [] });
    start += line.length;
  }
  return snippets;
}
