// Turns the tokens of a word or a phrase into a query. Alternatives at one position become a synonym or a multi-phrase,
// and alternatives of different lengths a choice between readings.
import { positionAfter, type Analyzer, type Token } from '../analysis/analyzer.js';
import { stretchesOf } from '../analysis/chain/token-graph.js';
import { groupIntoWords } from '../analysis/languages/unspaced-words.js';
import { EngineError } from '../errors.js';
import type { Operator } from '../schema/schema.js';
import type { Query } from './query.js';

const MAX_READINGS = 256;

/** One word of a reading, which may be any of the terms. With none it is a gap, of `width` positions. */
export interface Slot {
  readonly terms: readonly string[];
  readonly width: number;
}

type Reading = Slot[];

function checkReadings(count: number): void {
  if (count <= MAX_READINGS) return;
  throw new EngineError('too-complex', `Its synonyms give the query more readings than the limit of ${MAX_READINGS}.`);
}

/** For each position, the terms that lead from it to each later one. */
function edgesOf(stretch: readonly Token[]): Map<number, Map<number, Set<string>>> {
  const edges = new Map<number, Map<number, Set<string>>>();
  for (const token of stretch) {
    const from = edges.get(token.position) ?? new Map<number, Set<string>>();
    const terms = from.get(positionAfter(token)) ?? new Set();
    edges.set(token.position, from.set(positionAfter(token), token.dropped ? terms : terms.add(token.term)));
  }
  return edges;
}

function readingsOfStretch(stretch: readonly Token[]): Reading[] {
  const edges = edgesOf(stretch);
  const paths = [{ at: stretch[0].position, slots: [] as Reading }];
  for (const path of paths) {
    for (let from = edges.get(path.at); from; from = edges.get(path.at)) {
      const [first, ...others] = Array.from(from, ([to, terms]) => ({ to, slot: { terms: [...terms], width: 1 } }));
      for (const { to, slot } of others) checkReadings(paths.push({ at: to, slots: [...path.slots, slot] }));
      path.slots.push(first.slot);
      path.at = first.to;
    }
  }
  return paths.map(({ slots }) => slots);
}

function readingsOf(tokens: readonly Token[]): Reading[] {
  let readings: Reading[] = [[]];
  let reach = tokens[0]?.position;
  for (const stretch of stretchesOf(tokens)) {
    const gap = { terms: [], width: stretch[0].position - reach };
    reach = stretch.reduce((most, token) => Math.max(most, positionAfter(token)), 0);
    const choices = readingsOfStretch(stretch);
    checkReadings(readings.length * choices.length);
    if (choices.length > 1) readings = readings.flatMap((start) => choices.map((rest) => [...start, gap, ...rest]));
    else for (const reading of readings) reading.push(gap, ...choices[0]);
  }
  return readings;
}

/** A term, a synonym, a phrase or a multi-phrase, whichever is the simplest that fits. */
export function readingQuery(field: string, slots: readonly Slot[], slop: number): Query | undefined {
  const words: (readonly string[])[] = [];
  const positions: number[] = [];
  let position = 0;
  for (const { terms, width } of slots) {
    if (terms.length > 0) {
      words.push(terms);
      positions.push(position);
    }
    if (words.length > 0) position += width;
  }
  if (words.length === 0) return undefined;
  if (words.length === 1) {
    const [terms] = words;
    return terms.length === 1 ? { type: 'term', field, term: terms[0] } : { type: 'synonym', field, terms };
  }
  const rest = { ...(positions.at(-1) !== words.length - 1 && { positions }), ...(slop > 0 && { slop }) };
  return words.every((terms) => terms.length === 1)
    ? { type: 'phrase', field, terms: words.flat(), ...rest }
    : { type: 'multiPhrase', field, terms: words, ...rest };
}

function combine(operator: Operator, queries: readonly (Query | undefined)[]): Query | undefined {
  const clauses = queries.filter((query) => query !== undefined);
  if (clauses.length <= 1) return clauses[0];
  return operator === 'and' ? { type: 'boolean', must: clauses } : { type: 'boolean', should: clauses };
}

export function phraseQuery(field: string, tokens: readonly Token[], slop: number): Query | undefined {
  return combine(
    'or',
    readingsOf(tokens).map((slots) => readingQuery(field, slots, slop)),
  );
}

interface TextField {
  readonly name: string;
  readonly hasPositions: boolean;
}

/**
 * A query for each word of a text outside quotes, unless analysis drops it. Where one word is several tokens, as a
 * synonym may be, they are a phrase, or all required in a field without positions.
 */
export function queriesByWord({ name, hasPositions }: TextField, analyzer: Analyzer, text: string): Query[] {
  const tokens = analyzer.allTokens(text);
  if (tokens.length === 1) return tokens[0].dropped ? [] : [{ type: 'term', field: name, term: tokens[0].term }];
  const allOf = (slots: Reading): Query | undefined =>
    combine(
      'and',
      slots.map((slot) => readingQuery(name, [slot], 0)),
    );
  const words = analyzer.words?.rules === 'syllables' ? groupIntoWords(tokens, text) : stretchesOf(tokens);
  return words
    .map((word) => (hasPositions ? phraseQuery(name, word, 0) : combine('or', readingsOf(word).map(allOf))))
    .filter((query) => query !== undefined);
}

/** For text outside quotes, whose words the operator joins. */
export function wordQuery(field: TextField, analyzer: Analyzer, text: string, operator: Operator): Query | undefined {
  return combine(operator, queriesByWord(field, analyzer, text));
}
