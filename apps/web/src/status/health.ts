import type { IndexStatus } from '@skerry/client';

export interface Health {
  readonly tone: 'good' | 'busy' | 'bad';
  readonly text: string;
}

/** Every commit is a moment on its way to a replica. */
const NOTABLE_LAG_MS = 2000;

/** The worst that is true of any of the indexes. */
export function healthOf(indexes: readonly Pick<IndexStatus, 'pending' | 'lagMs'>[]): Health {
  if (indexes.some(({ pending }) => pending === undefined)) return { tone: 'bad', text: 'Store unreachable' };
  if (indexes.some(({ lagMs }) => lagMs >= NOTABLE_LAG_MS)) return { tone: 'busy', text: 'Catching up' };
  if (indexes.some(({ pending }) => pending !== 0)) return { tone: 'busy', text: 'Indexing' };
  return { tone: 'good', text: 'Up to date' };
}
