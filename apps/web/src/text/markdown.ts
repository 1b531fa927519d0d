import type { Passage } from '@skerry/client';

/** Bold, code, a title's sign, and a link's brackets with its target, which a snippet may have cut short. */
const SIGNS = /(?<![/*])\*\*(?![/*])|`+|(?<=^|\n)# |\[(?=[^[\]]*\]\()|\]\([^\s)]*(?:\)|$)/g;

/** A passage of a Markdown file as it would be read. A link whose target holds a match is kept, so that no match is lost. */
export function withoutMarkdown(passage: Passage): Passage {
  const { start, text, marks } = passage;
  const removed: { at: number; length: number }[] = [];
  const plain = text.replace(SIGNS, (signs: string, offset: number) => {
    const at = start + offset;
    if (marks.some((mark) => mark.start < at + signs.length && at < mark.end)) return signs;
    removed.push({ at, length: signs.length });
    return '';
  });
  const moved = (place: number) => removed.reduce((left, { at, length }) => (at < place ? left - length : left), place);
  return {
    ...passage,
    text: plain,
    marks: marks.map((mark) => ({ ...mark, start: moved(mark.start), end: moved(mark.end) })),
  };
}
