export interface Spread {
  readonly median: number;
  readonly p99: number;
  readonly max: number;
}

/** By nearest rank, so each figure is one that was measured. */
export function spreadOf(values: readonly number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (percent: number) => Math.round(sorted[Math.ceil((sorted.length * percent) / 100) - 1] ?? NaN);
  return { median: at(50), p99: at(99), max: at(100) };
}
