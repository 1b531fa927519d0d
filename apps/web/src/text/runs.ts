import type { Passage } from '@skerry/client';

/** A stretch of text that is marked throughout, or not at all. */
export interface Run {
  readonly text: string;
  /** Which match of the passage this is, from 0. */
  readonly match?: number;
}

type Mark = Passage['marks'][number];

/** What may stand between the words of a phrase. */
const PHRASE_GAP = /^[^\p{L}\p{N}]{1,3}$/u;

/** The server marks word by word. A reader takes a phrase, or Chinese characters in a row, for one match. */
function continues(before: Mark, mark: Mark, gap: string): boolean {
  return gap === '' || (before.clause === mark.clause && before.term !== mark.term && PHRASE_GAP.test(gap));
}

export function runsOf({ start, text, marks }: Passage): Run[] {
  const runs: Run[] = [];
  let at = 0;
  let matches = 0;
  marks.forEach((mark, i) => {
    const before = marks[i - 1];
    const gap = text.slice(at, mark.start - start);
    const word = text.slice(mark.start - start, mark.end - start);
    at = mark.end - start;
    if (before && continues(before, mark, gap)) {
      runs.push({ text: runs.pop()?.text + gap + word, match: matches - 1 });
      return;
    }
    if (gap) runs.push({ text: gap });
    runs.push({ text: word, match: matches++ });
  });
  if (at < text.length) runs.push({ text: text.slice(at) });
  return runs;
}

/** Rules, borders and leaders between words, such as `-----` and `| |`, which would fill a snippet and say nothing. */
const DECORATION = /(?: (?:\||#{2,}|[-=_*|+:~`─-╿]{3,}|\.{4,})(?= ))+/g;
const ELLIPSIS = { text: ' … ' };

/** Decoration within a passage becomes one dot. At an end it parts nothing, and goes. */
function tidied(passage: Passage): Run[] {
  return runsOf(passage).map((run, i, runs) => {
    if (run.match !== undefined) return run;
    const [isFirst, isLast] = [i === 0, i === runs.length - 1];
    const padded = `${isFirst ? ' ' : ''}${run.text}${isLast ? ' ' : ''}`;
    let text = padded.replace(/[\s\p{Cc}]+/gu, ' ').replace(DECORATION, ' ·');
    if (isFirst) text = text.replace(/^ (· )?/, '');
    if (isLast) text = text.replace(/( ·)? $/, '');
    return { text };
  });
}

/** Passages of one field as one line, with `…` where text was left out. */
export function snippetOf(passages: readonly Passage[], askedLength: number): Run[] {
  const runs = passages.flatMap((passage, i) => [
    ...(i > 0 || passage.start > 0 ? [ELLIPSIS] : []),
    ...tidied(passage),
  ]);
  // The server does not say where a value ends, but a passage much shorter than was asked for has reached it.
  const last = passages.at(-1);
  const isCutShort = last && last.end - last.start > askedLength * 0.8 && !/[.!?。]\s*$/.test(last.text);
  return isCutShort ? [...runs, ELLIPSIS] : runs;
}
