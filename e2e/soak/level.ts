export interface Series {
  readonly name: string;
  /** A rise of up to this much is noise, however small the values are. */
  readonly slack: number;
  /** It is expected to rise until then. Default: for a third of the run. */
  readonly settlesAtMs?: number;
  readonly samples: { readonly atMs: number; readonly value: number }[];
}

export interface Verdict {
  readonly name: string;
  /** Absent, as `later` is, if the run was too short. */
  readonly earlier?: number;
  readonly later?: number;
  readonly outcome: 'level' | 'RISING' | 'too short to tell';
}

const ALLOWED_RISE = 0.1;
const LEAST_SAMPLES = 12;

/** Heaps, segments and garbage all go up and down like a saw. A leak lifts the low points. */
function lowerQuartile(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 2];
}

/** Compares the two halves of what follows the settling. */
export function judge({ name, slack, settlesAtMs = 0, samples }: Series): Verdict {
  const from = Math.max(settlesAtMs, (samples.at(-1)?.atMs ?? 0) / 3);
  const values = samples.filter(({ atMs }) => atMs >= from).map(({ value }) => value);
  if (values.length < LEAST_SAMPLES) return { name, outcome: 'too short to tell' };
  const [earlier, later] = [values.slice(0, values.length >> 1), values.slice(values.length >> 1)].map(lowerQuartile);
  return {
    name,
    earlier,
    later,
    outcome: later <= earlier + Math.max(earlier * ALLOWED_RISE, slack) ? 'level' : 'RISING',
  };
}
