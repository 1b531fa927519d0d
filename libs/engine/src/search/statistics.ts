import { compareCodePoints } from '../codec/term-order.js';
import type { FuzzyQuery } from '../query/query.js';
import { addJoinValues, checkJoinSize, type JoinValues } from './join-values.js';

/**
 * What scoring one query needs to know about a whole index. Summed over an index's parts, it makes each part score
 * as the whole would. Deleted documents count until they are merged away, as in Lucene.
 * It is plain data, to be passed on as it is: its members are not public.
 */
export interface Statistics {
  /** @internal */
  readonly fields: readonly FieldStatistics[];
  /** @internal */
  readonly terms: readonly TermStatistics[];
  /** @internal */
  readonly expansions: readonly FuzzyExpansion[];
  /** @internal */
  readonly joins?: readonly JoinValues[];
  /**
   * @internal
   * The keys of joins whose first phase, itself a search, still waits for statistics. While there are any, ask every
   * part again with the sum so far as `known`, and add the answers to it.
   */
  readonly pendingJoins?: readonly string[];
}

export interface FieldStatistics {
  readonly field: string;
  /** Documents with a term in the field. */
  readonly docCount: number;
  readonly sumTermFreq: number;
}

export interface TermStatistics {
  readonly field: string;
  readonly term: string;
  readonly docFreq: number;
}

/** The terms that one fuzzy clause stands for, closest first. */
export interface FuzzyExpansion {
  /** Names the clause. */
  readonly key: string;
  readonly limit: number;
  readonly terms: readonly CloseTerm[];
}

export interface CloseTerm {
  readonly term: string;
  /** 1 for the very term, and less for each edit. */
  readonly similarity: number;
  readonly docFreq: number;
}

export function expansionKey({
  field,
  term,
  maxEdits,
  prefixLength,
  maxExpansions,
  transpositions,
}: FuzzyQuery): string {
  return JSON.stringify([field, term, maxEdits, prefixLength, maxExpansions, transpositions]);
}

export function termKey(field: string, term: string): string {
  return `${field.length}:${field}${term}`;
}

export function sumStatistics(parts: readonly Statistics[]): Statistics {
  const pendingJoins = [...new Set(parts.flatMap((part) => part.pendingJoins ?? []))];
  // A join's values count only once all parts have given theirs.
  const joins = parts.flatMap((part) => part.joins ?? []).filter(({ key }) => !pendingJoins.includes(key));
  return {
    fields: combine(
      parts.flatMap((part) => part.fields),
      ({ field }) => field,
      (a, b) => ({ field: a.field, docCount: a.docCount + b.docCount, sumTermFreq: a.sumTermFreq + b.sumTermFreq }),
    ),
    terms: combine(
      parts.flatMap((part) => part.terms),
      ({ field, term }) => termKey(field, term),
      addDocFreqs,
    ),
    // A term among the closest of all is among the closest of every part that has it, so its sum is complete.
    expansions: combine(
      parts.flatMap((part) => part.expansions),
      ({ key }) => key,
      (a, b) => ({ ...a, terms: closestTerms([...a.terms, ...b.terms], a.limit) }),
    ),
    ...(joins.length > 0 && { joins: combine(joins, ({ key }) => key, addJoins) }),
    ...(pendingJoins.length > 0 && { pendingJoins }),
  };
}

/** Asks for as many rounds as the query's joins need, which without a join is one. */
export async function gatherStatistics(ask: (known?: Statistics) => Promise<Statistics>): Promise<Statistics> {
  let whole = await ask();
  while (whole.pendingJoins?.length) {
    const known = { ...whole, pendingJoins: [] };
    whole = sumStatistics([known, await ask(known)]);
  }
  return whole;
}

function addJoins(a: JoinValues, b: JoinValues): JoinValues {
  const values = combine([...a.values, ...b.values], ({ value }) => value, addJoinValues);
  checkJoinSize(values.length);
  return { key: a.key, values };
}

/** Sums the repeats, and keeps the `limit` most similar. The lower term wins a tie. */
export function closestTerms(terms: readonly CloseTerm[], limit: number): CloseTerm[] {
  return combine(terms, ({ term }) => term, addDocFreqs)
    .sort((a, b) => b.similarity - a.similarity || compareCodePoints(a.term, b.term))
    .slice(0, limit);
}

function addDocFreqs<T extends { readonly docFreq: number }>(a: T, b: T): T {
  return { ...a, docFreq: a.docFreq + b.docFreq };
}

function combine<T>(items: readonly T[], keyOf: (item: T) => string, add: (a: T, b: T) => T): T[] {
  const sums = new Map<string, T>();
  for (const item of items) {
    const key = keyOf(item);
    const earlier = sums.get(key);
    sums.set(key, earlier ? add(earlier, item) : item);
  }
  return [...sums.values()];
}
