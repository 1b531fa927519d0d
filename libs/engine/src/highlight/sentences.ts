// Passages that are whole sentences, chosen as Lucene's PassageScorer chooses them.
import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import type { Mark, Passage } from './passage.js';

export interface SentenceOptions {
  /** How soon repeats of a word stop counting. Default 1.2. */
  readonly k1?: number;
  /** How much a sentence's length counts, from 0 to 1. Default 0.75. */
  readonly b?: number;
  /** The length of an ordinary sentence. Default 87. */
  readonly pivot?: number;
  /** How many UTF-16 units of the text are looked at. Default 10,000. */
  readonly maxLength?: number;
}

export type SentenceScoring = Required<SentenceOptions>;

interface Sentence {
  readonly start: number;
  readonly end: number;
  readonly marks: Mark[];
}

/** Stops, then closing marks, then spaces. The East Asian stops and the paragraph separator need no space. */
const POSSIBLE_END = /([.!?])[\p{Pe}\p{Pf}"']*(\s+)|[。！？]+[\p{Pe}\p{Pf}]*\s*|\u2029/gu;
const GOES_ON = /[\p{Ll}\p{Nd}]/uy;

export function sentenceScoring({
  k1 = 1.2,
  b = 0.75,
  pivot = 87,
  maxLength = 10_000,
}: SentenceOptions): SentenceScoring {
  const check = (name: string, value: number, isValid: boolean, wanted: string): void => {
    if (typeof value === 'number' && isValid) return;
    throw new EngineError('invalid-argument', `${name} must be ${wanted}, not ${showValue(value)}.`);
  };
  check('k1', k1, k1 >= 0, '0 or more');
  check('b', b, b >= 0 && b <= 1, 'from 0 to 1');
  check('pivot', pivot, pivot > 1, 'more than 1');
  check('maxLength', maxLength, Number.isInteger(maxLength) && maxLength > 0, 'a whole number above 0');
  return { k1, b, pivot, maxLength };
}

/** The first `maxLength` units of the values, with one between each two. */
export function leadingValues(values: readonly string[], maxLength: number): string[] {
  const kept: string[] = [];
  for (let room = maxLength; room > 0 && kept.length < values.length; room -= kept.at(-1)!.length + 1) {
    const value = values[kept.length];
    kept.push(value.length > room ? value.slice(0, room).replace(/[\ud800-\udbff]$/, '') : value);
  }
  return kept;
}

/** As in Java: a full stop and one space do not end a sentence before a small letter or a digit. */
function sentenceEnds(text: string): number[] {
  const ends: number[] = [];
  for (const { index, 0: found, 1: stop, 2: spaces } of text.matchAll(POSSIBLE_END)) {
    const end = (GOES_ON.lastIndex = index + found.length);
    if (end < text.length && !(stop === '.' && spaces.length === 1 && GOES_ON.test(text))) ends.push(end);
  }
  return [...ends, text.length];
}

function sentencesOf(text: string, marks: readonly Mark[]): Sentence[] {
  const sentences: Sentence[] = [];
  let start = 0;
  let taken = 0;
  for (const end of sentenceEnds(text)) {
    let next = taken;
    while (next < marks.length && marks[next].start < end) next++;
    // A mark is never cut, so a sentence that ends inside one goes on.
    if (next > taken && marks[next - 1].end > end) continue;
    sentences.push({ start, end, marks: marks.slice(taken, next) });
    [start, taken] = [end, next];
  }
  return sentences;
}

function countByTerm(marks: readonly Mark[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { term } of marks) counts.set(term, (counts.get(term) ?? 0) + 1);
  return counts;
}

/** BM25 with the text as the collection and its sentences as the documents, and a little more for an early one. */
function scorer(length: number, marks: readonly Mark[], { k1, b, pivot }: SentenceScoring) {
  const inText = countByTerm(marks);
  return ({ start, end, marks: own }: Sentence): number => {
    const norm = k1 * (1 - b + (b * (end - start)) / pivot);
    let score = 0;
    for (const [term, count] of countByTerm(own)) {
      const weight = (k1 + 1) * Math.log(1 + (1.5 + length / pivot) / (inText.get(term)! + 0.5));
      score += (weight * count) / (count + norm);
    }
    return score * (1 + 1 / Math.log(pivot + start));
  };
}

/** The best sentences of the values joined by spaces, in the text's order, or the first ones if nothing matches. */
export function bestSentences(values: readonly Passage[], count: number, scoring: SentenceScoring): Passage[] {
  const text = values.map((value) => value.text).join(' ');
  if (text === '') return [];
  let base = 0;
  const marks = values.flatMap((value) => {
    const shift = base;
    base += value.text.length + 1;
    return value.marks.map((mark) => ({ ...mark, start: mark.start + shift, end: mark.end + shift }));
  });
  const scoreOf = scorer(text.length, marks, scoring);
  return sentencesOf(text, marks)
    .filter((sentence) => marks.length === 0 || sentence.marks.length > 0)
    .map((sentence) => ({ sentence, score: scoreOf(sentence) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, count)
    .map(({ sentence }) => ({ value: 0, ...sentence, text: text.slice(sentence.start, sentence.end) }))
    .sort((a, b) => a.start - b.start);
}
