/** A query, ready to run in each of the ways that are timed. */
export interface Trial<Measure extends string> {
  readonly kind: string;
  readonly runs: Readonly<Record<Measure, () => unknown>>;
}

export interface Method {
  readonly warmUpMs: number;
  readonly rounds: number;
}

/** As java/LucenePeer.java times its side. */
export const USUAL_METHOD: Method = { warmUpMs: 10_000, rounds: 7 };

/** Each run's best time, in microseconds. */
export function bestMicros(runs: readonly (() => unknown)[], { warmUpMs, rounds }: Method): number[] {
  const best = runs.map(() => Infinity);
  function round(): void {
    runs.forEach((run, i) => {
      const start = performance.now();
      run();
      best[i] = Math.min((performance.now() - start) * 1000, best[i]!);
    });
  }
  for (const start = performance.now(); performance.now() - start < warmUpMs;) round();
  best.fill(Infinity);
  for (let i = 0; i < rounds; i++) round();
  return best;
}

/** For each kind and measure, the mean over its queries of each one's best time, in microseconds. */
export function bestTimes<Measure extends string>(
  trials: readonly Trial<Measure>[],
  method: Method,
): Record<string, Record<Measure, number>> {
  const timed = trials.flatMap(({ kind, runs }) =>
    Object.entries<() => unknown>(runs).map(([measure, run]) => ({ kind, measure, run })),
  );
  const best = bestMicros(
    timed.map(({ run }) => run),
    method,
  );

  const means: Record<string, Record<string, number>> = {};
  for (const { kind, measure } of timed) {
    const alike = best.filter((_, i) => timed[i]?.kind === kind && timed[i].measure === measure);
    const mean = alike.reduce((sum, micros) => sum + micros, 0) / alike.length;
    (means[kind] ??= {})[measure] = Math.round(mean * 1000) / 1000;
  }
  return means;
}
