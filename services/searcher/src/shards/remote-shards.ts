import { ApiError, encodePlainData, problemOf } from '@skerry/api';
import type { Searchable } from '@skerry/engine';
import { decodeResult, type PeerCall } from '../peers/peer-protocol.js';
import type { Peer } from '../peers/peer.js';
import type { Peers } from '../peers/peers.js';
import type { Reading } from './reading.js';
import { ShardsUnavailable } from './shards-unavailable.js';

/** Whether any other replica would fail in the same way. */
function isFinal(error: unknown): boolean {
  const { status, code } = problemOf(error);
  return status === 400 || ['timeout', 'cancelled', 'generation-gone', 'index-not-found'].includes(code);
}

/**
 * Shards that the same peers hold, for the length of one request. A generation is the same everywhere, so when a peer
 * fails, the next one can take over between any two calls.
 */
class RemoteShards implements Searchable {
  readonly places: readonly number[];
  readonly search: Searchable['search'] = (query, options) =>
    this.call({ method: 'search', query, options: options ?? {} });
  readonly statistics: Searchable['statistics'] = (query, filter, options = {}) =>
    this.call({ method: 'statistics', query, filter, options });
  readonly fetch: Searchable['fetch'] = (query, hits, options = {}) =>
    this.call({ method: 'fetch', query, hits, options });
  readonly suggest: Searchable['suggest'] = (options) => this.call({ method: 'suggest', options });
  readonly get: Searchable['get'] = (id, options = {}) => this.call({ method: 'get', id, options });
  /** The one to ask is first. */
  private holders: readonly Peer[];
  private readonly faults: string[] = [];
  private behindAt?: number;

  constructor(
    private readonly shards: readonly number[],
    holders: readonly Peer[],
    private readonly reading: Reading,
    private readonly peers: Peers,
  ) {
    this.places = reading.snapshot.manifest.segments.flatMap(({ shard }, place) =>
      shards.includes(shard) ? place : [],
    );
    const first = Math.floor(Math.random() * holders.length);
    this.holders = [...holders.slice(first), ...holders.slice(0, first)];
  }

  /** A peer keeps nothing for it between calls. */
  close(): Promise<void> {
    return Promise.resolve();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private async call<Result>(call: PeerCall): Promise<Result> {
    const { shards, peers } = this;
    const { replica, snapshot, caller, fallbackSequence } = this.reading;
    const { generation } = snapshot.manifest;
    // The caller's signal stops the call itself.
    const encoded = encodePlainData({ ...call, options: { ...call.options, signal: undefined } });
    const request = { indexUid: replica.index.uid, generation, shards, fallbackSequence, call: encoded };
    for (let peer = this.holders[0]; peer; peer = this.holders[0]) {
      try {
        const response = await peer.call(request, caller);
        const { behindAt = generation } = response;
        if (behindAt < generation) {
          this.behindAt = Math.max(this.behindAt ?? 0, behindAt);
          throw new ApiError('unavailable', `It is still at generation ${behindAt}.`);
        }
        const result = decodeResult(call.method, response);
        peers.requests.inc({ outcome: 'answered' });
        return result as Result;
      } catch (error) {
        const isItsFault = !isFinal(error);
        peers.requests.inc({ outcome: isItsFault ? 'failed' : 'answered' });
        if (!isItsFault) throw error;
        this.faults.push(`${peer.address}: ${problemOf(error).detail}`);
        this.holders = this.holders.filter((other) => other !== peer);
      }
    }
    throw new ShardsUnavailable(replica.name, shards, this.faults, this.behindAt);
  }
}

/** A searcher for each set of the shards that has the same holders, so that a peer gets as few calls as it can. */
export function remoteSearchers(shards: readonly number[], reading: Reading, peers: Peers): Searchable[] {
  const groups = new Map<string, { holders: Peer[]; shards: number[] }>();
  for (const shard of shards) {
    const holders = peers.holdersOf(shard);
    const key = holders.map(({ address }) => address).join();
    groups.set(key, { holders, shards: [...(groups.get(key)?.shards ?? []), shard] });
  }
  return [...groups.values()].map((group) => new RemoteShards(group.shards, group.holders, reading, peers));
}
