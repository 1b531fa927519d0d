// The engine's passages, as Lucene Server's lists of parts.
import type { Mark, Passage } from '@skerry/engine';

export type Part = string | { readonly text: string; readonly term: string };

export interface Snippet {
  readonly startOffset: number;
  readonly endOffset: number;
  readonly parts: readonly Part[];
}

export type TermOf = (mark: Mark) => string;

const ELLIPSIS = ' ... ';
const MAX_MARKS = 4;
/** In lengths of `maxSnippetLength`. */
const LONGEST_SNIPPET = 3;

/** About the first `length` units, ending at a space if there is one in their second half. */
function head(text: string, length: number): string {
  const space = text.lastIndexOf(' ', length);
  return text.slice(0, space > length / 2 ? space : length).replace(/[\ud800-\udbff]$/, '');
}

function tail(text: string, length: number): string {
  const start = text.length - length;
  const space = text.indexOf(' ', start - 1);
  return text.slice(space >= 0 && space < start + length / 2 ? space + 1 : start).replace(/^[\udc00-\udfff]/, '');
}

/** Text between matches, cut on the side away from them. */
function shortened(text: string, length: number, followsMatch: boolean, precedesMatch: boolean): string {
  if (text.length <= (followsMatch && precedesMatch ? 2 : 1) * length) return text;
  return (
    (followsMatch || !precedesMatch ? head(text, length) : '') + ELLIPSIS + (precedesMatch ? tail(text, length) : '')
  );
}

/** Without a `length`, nothing is cut. */
export function partsOf({ start, text, marks }: Passage, termOf: TermOf, length = Infinity): Part[] {
  const parts: Part[] = [];
  let at = 0;
  let written = 0;
  for (const mark of marks) {
    if (written > LONGEST_SNIPPET * length) break;
    const before = shortened(text.slice(at, mark.start - start), length, parts.length > 0, true);
    at = mark.end - start;
    parts.push(before, { text: text.slice(mark.start - start, at), term: termOf(mark) });
    written += before.length + mark.end - mark.start;
  }
  parts.push(shortened(text.slice(at), length, parts.length > 0, false));
  return parts.filter((part) => part !== '');
}

/** Sentences that touch become one snippet. */
export function snippetsOf(sentences: readonly Passage[], termOf: TermOf, length: number): Snippet[] {
  const merged: Passage[] = [];
  for (const sentence of sentences) {
    const marks = sentence.marks.slice(0, MAX_MARKS);
    const last = merged.at(-1);
    if (last?.end !== sentence.start) merged.push({ ...sentence, marks });
    else
      merged[merged.length - 1] = {
        ...last,
        end: sentence.end,
        text: last.text + sentence.text,
        marks: [...last.marks, ...marks],
      };
  }
  return merged.map((passage) => ({
    startOffset: passage.start,
    endOffset: passage.end,
    parts: partsOf(passage, termOf, length),
  }));
}
