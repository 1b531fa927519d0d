import { BenchError } from './bench-error.js';
import type { Answer } from './peer.js';
import type { Task } from './tasks.js';

const SCORE_TOLERANCE = 1e-3;
const MAX_LISTED = 20;

/** A tilde after a word, not after a phrase. Lucene blends the statistics of a fuzzy query's terms; skerry does not. */
const FUZZY = /[^"\\]~/;

export function isClose(ours: number | undefined, theirs: number): boolean {
  return Math.abs(Number(ours) - theirs) <= SCORE_TOLERANCE * theirs;
}

function difference({ query }: Task, skerry: Answer, lucene: Answer): string | undefined {
  if (skerry.total !== lucene.total) return `counts ${skerry.total}, Lucene ${lucene.total}`;
  if (skerry.scores.length !== lucene.scores.length)
    return `has ${skerry.scores.length} hits, Lucene ${lucene.scores.length}`;
  if (FUZZY.test(query)) return undefined;
  const rank = lucene.scores.findIndex((score, i) => !isClose(skerry.scores[i], score));
  return rank < 0 ? undefined : `scores ${skerry.scores[rank]} at rank ${rank + 1}, Lucene ${lucene.scores[rank]}`;
}

/** A fast wrong answer must not count, so nothing is timed until the counts and the ten best scores are Lucene's. */
export function checkAgreement(tasks: readonly Task[], skerry: readonly Answer[], lucene: readonly Answer[]): void {
  const differences = tasks.flatMap((task, i) => {
    const found = difference(task, skerry[i] as Answer, lucene[i] as Answer);
    return found ? `  ${task.query}: ${found}` : [];
  });
  refuseDifferences(differences, tasks.length);
}

export function refuseDifferences(differences: readonly string[], taskCount: number): void {
  if (differences.length === 0) return;
  const heading = `skerry and Lucene disagree on ${differences.length} of ${taskCount} queries, so none was timed:`;
  throw new BenchError([heading, ...differences.slice(0, MAX_LISTED)].join('\n'));
}
