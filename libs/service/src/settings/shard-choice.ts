/** Which shards of every index a searcher holds: those whose number, after any `modulus`, is in one of the ranges. */
export interface ShardChoice {
  /** As it was written. */
  readonly text: string;
  readonly modulus?: number;
  readonly ranges: readonly (readonly [first: number, last: number])[];
}

/** Reads `all`, `0,2-3` or `1/4`. In a share the first number wraps around, so that it can be a replica's ordinal. */
export function parseShardChoice(text: string): ShardChoice | undefined {
  const share = /^(\d{1,9})\/([1-9]\d{0,8})$/.exec(text.toLowerCase() === 'all' ? '0/1' : text);
  if (share) {
    const modulus = Number(share[2]);
    const remainder = Number(share[1]) % modulus;
    return { text, modulus, ranges: [[remainder, remainder]] };
  }
  const ranges = text.split(',').map((range) => {
    const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(range) ?? [];
    return [Number(first), Number(last)] as const;
  });
  return ranges.every(([first, last]) => first <= last) ? { text, ranges } : undefined;
}

export function holdsShard({ modulus = Infinity, ranges }: ShardChoice, shard: number): boolean {
  return ranges.some(([first, last]) => first <= shard % modulus && shard % modulus <= last);
}
