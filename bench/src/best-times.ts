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

/** For each kind and measure, the mean over its queries of each one's best time, in microseconds. */
export function bestTimes<Measure extends string>(
  trials: readonly Trial<Measure>[],
  { warmUpMs, rounds }: Method,
): Record<string, Record<Measure, number>> {
  const timed = trials.flatMap(({ kind, runs }) =>
    Object.entries<() => unknown>(runs).map(([measure, run]) => ({ kind, measure, run, bestMs: Infinity })),
  );
  function round(): void {
    for (const one of timed) {
      const start = performance.now();
      one.run();
      one.bestMs = Math.min(one.bestMs, performance.now() - start);
    }
  }
  for (const start = performance.now(); performance.now() - start < warmUpMs;) round();
  for (const one of timed) one.bestMs = Infinity;
  for (let i = 0; i < rounds; i++) round();

  const means: Record<string, Record<string, number>> = {};
  for (const { kind, measure } of timed) {
    const alike = timed.filter((one) => one.kind === kind && one.measure === measure);
    const meanMs = alike.reduce((sum, { bestMs }) => sum + bestMs, 0) / alike.length;
    (means[kind] ??= {})[measure] = Math.round(meanMs * 1e6) / 1e3;
  }
  return means;
}
