import { setTimeout } from 'node:timers/promises';
import { Inject, Injectable } from '@nestjs/common';
import { ApiError, encodePlainData } from '@skerry/api';
import type { Searchable } from '@skerry/engine';
import { type Caller, GrpcRoutes, holdsShard, SETTINGS, type Settings } from '@skerry/service';
import type { Replica } from '../replica/replica.js';
import { Replicas } from '../replica/replicas.js';
import { type TimedCaller, withinTimeout } from '../timed-caller.js';
import { checkPeerCall } from './peer-limits.js';
import { CALL, type CallRequest, type CallResponse, decodeCall, DESCRIBE, type PeerCall } from './peer-protocol.js';
import { Peers } from './peers.js';

/** A call is a request, parsed, with the statistics of all its terms or a whole page of hits. */
const REQUESTS_IN_A_CALL = 32;
/** Enough to fetch an ordinary commit. A large merge can take minutes, which no search should wait for. */
const CATCH_UP_MS = 250;

/** The generation to offer instead, if the replica cannot have the wanted one soon and the caller would take it. */
async function olderOffer(
  replica: Replica,
  { generation = 0, fallbackSequence }: CallRequest,
): Promise<number | undefined> {
  const offer = ({ manifest } = replica) =>
    manifest && manifest.generation < generation && manifest.watermark >= (fallbackSequence ?? Infinity)
      ? manifest.generation
      : undefined;
  if (offer() === undefined) return undefined;
  // A failure leaves the replica behind, which is what the offer is for.
  const caughtUp = replica.catchUpTo(generation).catch(() => {});
  await Promise.race([caughtUp, setTimeout(Math.max(0, CATCH_UP_MS - replica.lagMs))]);
  return offer();
}

function run(
  searcher: Searchable,
  call: PeerCall,
  { deadline, signal }: TimedCaller,
  maxBytes: number,
): Promise<unknown> {
  switch (call.method) {
    case 'search': {
      const fetch = call.options.fetch && { ...call.options.fetch, maxBytes };
      return searcher.search(call.query, { ...call.options, fetch, deadline, signal });
    }
    case 'statistics':
      return searcher.statistics(call.query, call.filter, { ...call.options, deadline, signal });
    case 'fetch':
      return searcher.fetch(call.query, call.hits, { ...call.options, maxBytes, deadline, signal });
    case 'suggest':
      return searcher.suggest({ ...call.options, deadline, signal });
    case 'get':
      return searcher.get(call.id, call.options);
  }
}

/** Answers other searchers from this one's own shards. */
@Injectable()
export class PeerGrpc {
  constructor(
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(Peers) { instance }: Peers,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    const limit = { bytes: settings.maxRequestBytes * REQUESTS_IN_A_CALL, flag: '--max-request-bytes' };
    routes.unary({ name: DESCRIBE, access: 'read', limit }, () => ({
      instance,
      shards: settings.shards.text,
      ready: replicas.hasCaughtUp,
    }));
    routes.unary({ name: CALL, access: 'read', limit }, (request: CallRequest, caller) => this.call(request, caller));
  }

  private async call(request: CallRequest, given: Caller): Promise<CallResponse> {
    const { indexUid = '', generation = 0, shards = [] } = request;
    const foreign = shards.find((shard) => !holdsShard(this.settings.shards, shard));
    if (foreign !== undefined) throw new ApiError('unavailable', `It does not hold shard ${foreign}.`);
    const call = decodeCall(request);
    checkPeerCall(call, this.settings);

    // The deadline in the call is by the sender's clock. gRPC's own travels as the time that is left.
    const caller = withinTimeout(given, this.settings);
    const replica = await this.replicas.withUid(indexUid);
    const behindAt = await olderOffer(replica, request);
    if (behindAt !== undefined) return { behindAt };
    const result = await replica.read({ generation }, caller, async (snapshot) =>
      run(await snapshot.searcher(shards), call, caller, this.settings.maxAnswerBytes),
    );
    return { result: encodePlainData(result) };
  }
}
