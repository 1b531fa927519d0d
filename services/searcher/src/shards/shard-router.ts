import { Inject, Injectable } from '@nestjs/common';
import { problemOf } from '@skerry/api';
import { MultiSearcher, type Searchable } from '@skerry/engine';
import { holdsShard, SETTINGS, type Settings } from '@skerry/service';
import { Peers } from '../peers/peers.js';
import type { PointInTime, Replica } from '../replica/replica.js';
import type { TimedCaller } from '../timed-caller.js';
import type { Reading } from './reading.js';
import { remoteSearchers } from './remote-shards.js';
import { ShardsUnavailable } from './shards-unavailable.js';

const ascending = (a: number, b: number) => a - b;

/** Makes one searcher for a whole index at one generation, from this process's shards and its peers'. */
@Injectable()
export class ShardRouter {
  constructor(
    @Inject(Peers) private readonly peers: Peers,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Holds a generation for `use`. Unless one is named, `use` runs again at an older one if a shard's replicas lag. */
  async hold<T>(
    replica: Replica,
    point: PointInTime,
    caller: TimedCaller,
    use: (reading: Reading) => Promise<T>,
  ): Promise<T> {
    const fallbackSequence = point.generation === undefined ? (point.minSequence ?? 0) : undefined;
    for (let lag: ShardsUnavailable | undefined; ;) {
      try {
        const at = lag ? { generation: lag.behindAt } : point;
        return await replica.read(at, caller, (snapshot) => use({ replica, snapshot, caller, fallbackSequence }));
      } catch (error) {
        if (lag && problemOf(error).code === 'generation-gone') throw lag;
        if (!(error instanceof ShardsUnavailable) || error.behindAt === undefined) throw error;
        lag = error;
      }
    }
  }

  /** `use` runs again from the start if shards are lost meanwhile, as the scores of the rest depend on them. */
  async read<T>(reading: Reading, use: (searcher: Searchable, missingShards: number[]) => Promise<T>): Promise<T> {
    const { replica, snapshot, allowPartial } = reading;
    const { peers } = this;
    const local = await snapshot.searcher();
    const wanted = this.remoteShards(reading);
    if (wanted.length === 0) return use(local, []);

    const missing = new Set<number>();
    // What is known of the peers may be a poll old, so they are looked for once more before a shard is given up.
    for (let hasLooked = false; ;) {
      try {
        const shards = wanted.filter((shard) => !missing.has(shard));
        const unheld = shards.filter((shard) => peers.holdersOf(shard).length === 0);
        if (unheld.length > 0) throw new ShardsUnavailable(replica.name, unheld, peers.faults());
        const remote = remoteSearchers(shards, reading, peers);
        // It is not closed, because that would close the snapshot's searcher, and the remote ones hold nothing.
        const whole = new MultiSearcher(local.places.length > 0 || remote.length === 0 ? [local, ...remote] : remote);
        return await use(whole, [...missing].sort(ascending));
      } catch (error) {
        if (!(error instanceof ShardsUnavailable) || error.behindAt !== undefined || (hasLooked && !allowPartial))
          throw error;
        if (hasLooked) for (const shard of error.shards) missing.add(shard);
        else await peers.refresh({ waitForSilent: !allowPartial });
        hasLooked = true;
      }
    }
  }

  /** A shard with no segments needs no replica. */
  private remoteShards({ snapshot, onlyShard }: Reading): number[] {
    return snapshot.shards.filter(
      (shard) => shard === (onlyShard ?? shard) && !holdsShard(this.settings.shards, shard),
    );
  }
}
