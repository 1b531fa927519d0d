import type { Query } from './query.js';

/** Text that only equal queries share. Plain JSON would fail on a bigint, and make all infinities alike. */
export function queryKey(query: Query): string {
  return JSON.stringify(query, (_, value: unknown) =>
    typeof value === 'bigint' || typeof value === 'number' ? `${typeof value}${value}` : value,
  );
}
