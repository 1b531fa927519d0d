// What searchers say to each other. Only what routing, merging and the limits rely on is spelled out here: the rest of
// a call passes through as it is and is checked by the engine, so a new search option needs no change to this file.
import { ApiError, decodePlainData } from '@skerry/api';
import type { Searchable } from '@skerry/engine';
import { z } from 'zod';

export const DESCRIBE = 'skerry.peer.v1.PeerService/Describe';
export const CALL = 'skerry.peer.v1.PeerService/Call';

export interface DescribeResponse {
  readonly instance?: string;
  readonly shards?: string;
  readonly ready?: boolean;
}

export interface CallRequest {
  readonly indexUid?: string;
  readonly generation?: number;
  readonly shards?: readonly number[];
  readonly call?: Buffer;
  readonly fallbackSequence?: number;
}

export interface CallResponse {
  readonly result?: Buffer;
  readonly behindAt?: number;
}

const count = z.int().nonnegative();
const query = z.looseObject({ type: z.string() });
const options = z.looseObject({ limit: count.optional() });
const hit = z.looseObject({ score: z.number().or(z.nan()).or(z.literal(Infinity)), place: count, doc: count });
const records = z.array(z.looseObject({}));

const peerCall = z.discriminatedUnion('method', [
  z.strictObject({ method: z.literal('search'), query, options }),
  z.strictObject({ method: z.literal('statistics'), query, filter: query.optional(), options }),
  z.strictObject({ method: z.literal('fetch'), query, hits: z.array(hit), options }),
  z.strictObject({
    method: z.literal('suggest'),
    options: options.extend({ type: z.string(), field: z.string(), text: z.string() }),
  }),
  z.strictObject({ method: z.literal('get'), id: z.string(), options }),
]);

const RESULTS = {
  search: z.looseObject({ hits: z.array(hit), total: count, totalExact: z.boolean() }),
  statistics: z.looseObject({ fields: records, terms: records, expansions: records }),
  fetch: z.array(hit.extend({ id: z.string(), source: z.string() })),
  suggest: z.looseObject({ suggestions: records }),
  get: z.string().optional(),
};

type Method = keyof typeof RESULTS;
type Argument<M extends Method, Place extends number> = Parameters<Searchable[M]>[Place];
type Query = Argument<'search', 0>;

export type PeerCall =
  | { method: 'search'; query: Query; options: NonNullable<Argument<'search', 1>> }
  | { method: 'statistics'; query: Query; filter?: Query; options: NonNullable<Argument<'statistics', 2>> }
  | { method: 'fetch'; query: Query; hits: Argument<'fetch', 1>; options: NonNullable<Argument<'fetch', 2>> }
  | { method: 'suggest'; options: Argument<'suggest', 0> }
  | { method: 'get'; id: string; options: NonNullable<Argument<'get', 1>> };

/** Gives the data itself and not zod's copy, which would drop a key named `__proto__`. */
function decodeAs(schema: z.ZodType, bytes: Buffer | undefined): unknown {
  const data = decodePlainData(bytes ?? Buffer.alloc(0));
  const [issue] = schema.safeParse(data).error?.issues ?? [];
  if (issue)
    throw new ApiError('invalid-request', `A peer's data is not valid at "${issue.path.join('.')}": ${issue.message}.`);
  return data;
}

export function decodeCall({ call }: CallRequest): PeerCall {
  return decodeAs(peerCall, call) as PeerCall;
}

/** A senseless answer is the peer's fault and not the caller's, so it counts as no answer. */
export function decodeResult(method: Method, { result }: CallResponse): unknown {
  try {
    return decodeAs(RESULTS[method], result);
  } catch (error) {
    throw new ApiError('unavailable', (error as Error).message);
  }
}
