import type { Replica } from '../replica/replica.js';
import type { Snapshot } from '../replica/snapshot.js';
import type { TimedCaller } from '../timed-caller.js';

/** One request's hold on one generation of an index. */
export interface Reading {
  readonly replica: Replica;
  readonly snapshot: Snapshot;
  readonly caller: TimedCaller;
  /** Set if the request may start again at an older generation, so long as that has every write up to this one. */
  readonly fallbackSequence?: number;
  /** Default: every shard. */
  readonly onlyShard?: number;
  /** Leaves out the shards that nothing answers for, instead of failing. */
  readonly allowPartial?: boolean;
}
