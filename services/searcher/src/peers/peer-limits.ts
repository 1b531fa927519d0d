import { ApiError } from '@skerry/api';
import { checkResolvedQuery } from '@skerry/engine/internal';
import { queryLimits, type Settings } from '@skerry/service';
import type { PeerCall } from './peer-protocol.js';

/** Only the top of a call has been checked, so an option may be of any shape. The engine refuses a wrong one. */
const queriesIn = (entries: unknown): unknown[] =>
  Array.isArray(entries) ? entries.map((entry: { query?: unknown } | null) => entry?.query) : [];

function queriesOf(call: PeerCall): unknown[] {
  switch (call.method) {
    case 'search': {
      const { filter, drillDown, fetch } = call.options;
      return [call.query, filter, ...queriesIn(drillDown), ...queriesIn(fetch?.highlight)];
    }
    case 'statistics':
      return [call.query, call.filter];
    case 'fetch':
      return [call.query, ...queriesIn(call.options.highlight)];
    case 'suggest':
      return [call.options.filter];
    case 'get':
      return [];
  }
}

function hitCountsOf(call: PeerCall): (number | undefined)[] {
  if (call.method === 'fetch') return [call.hits.length];
  // Words are ranked by their counts over all shards, for which each shard may have to list more than was asked for.
  if (call.method === 'suggest') return call.options.type === 'words' ? [] : [call.options.limit];
  if (call.method !== 'search') return [];
  const { limit, group, children } = call.options;
  return [limit, group?.limit, group?.hitLimit, children?.limit];
}

/** Whoever has the read key can call the peer service, so it trusts no limit to have been checked by the caller. */
export function checkPeerCall(call: PeerCall, settings: Settings): void {
  for (const query of queriesOf(call)) if (query !== undefined) checkResolvedQuery(query, queryLimits(settings));
  const { maxLimit } = settings;
  if (hitCountsOf(call).some((hits = 0) => hits > maxLimit)) {
    throw new ApiError('limit-exceeded', `A peer gives at most ${maxLimit} hits at once (--max-limit).`);
  }
}
