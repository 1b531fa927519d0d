import type { Match } from './field-matcher.js';

/** A stretch of one of a field's values, in UTF-16 units from the start of that value. */
export interface Stretch {
  /** Which of the values, from 0. */
  readonly value: number;
  readonly start: number;
  readonly end: number;
}

export interface Mark {
  /** In UTF-16 units from the start of the value. */
  readonly start: number;
  readonly end: number;
  /** The term that the text has there. */
  readonly term: string;
  /** Numbers the query's distinct words, phrases and patterns on the field, from 0. */
  readonly clause: number;
}

export interface Passage extends Stretch {
  /** The value from `start` to `end`, as it is. */
  readonly text: string;
  /** In order. Where tokens overlap, as n-grams and synonyms do, one mark covers them and names the first. */
  readonly marks: readonly Mark[];
}

/** The stretch of `text`, with those words of the matches that lie in it. */
export function passageOf({ value, start, end }: Stretch, text: string, matches: readonly Match[]): Passage {
  const found: Mark[] = [];
  for (const { clause, words } of matches) {
    for (const word of words) {
      if (word.value !== value || word.start < start || word.end > end || word.start === word.end) continue;
      found.push({ start: word.start, end: word.end, term: word.term, clause });
    }
  }
  if (found.length > 1) found.sort((a, b) => a.start - b.start || b.end - a.end);
  const marks: Mark[] = [];
  for (const mark of found) {
    const last = marks.at(-1);
    if (!last || mark.start >= last.end) marks.push(mark);
    else if (mark.end > last.end) marks[marks.length - 1] = { ...last, end: mark.end };
  }
  return { value, start, end, text: text.slice(start, end), marks };
}
