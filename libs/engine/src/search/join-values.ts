import { EngineError } from '../errors.js';
import { queryKey } from '../query/query-key.js';
import type { JoinQuery } from '../query/query.js';

/** They are held in memory, and travel to every part of an index. */
const MAX_JOIN_VALUES = 100_000;

/** The first phase of a join: the values that its query's matches have. */
export interface JoinValues {
  /** Names the clause. */
  readonly key: string;
  readonly values: readonly JoinValue[];
}

/** One value, and the scores of the matches that have it. */
export interface JoinValue {
  readonly value: string;
  readonly count: number;
  readonly sum: number;
  readonly min: number;
  readonly max: number;
}

export function joinKey({ query, from }: JoinQuery, isScored: boolean): string {
  return `${isScored} ${JSON.stringify(from)} ${queryKey(query)}`;
}

export function addJoinValues(a: JoinValue | undefined, b: JoinValue): JoinValue {
  if (!a) return b;
  const { value, count, sum, min, max } = a;
  return { value, count: count + b.count, sum: sum + b.sum, min: Math.min(min, b.min), max: Math.max(max, b.max) };
}

export function checkJoinSize(values: number): void {
  if (values <= MAX_JOIN_VALUES) return;
  const message = `The matches of a join's query have more than the limit of ${MAX_JOIN_VALUES} different values.`;
  throw new EngineError('too-complex', message);
}
