// The writes that are about a whole index: deleting by query, merging, and keeping a generation.
import { z } from 'zod';
import { parseRequest } from './parse-request.js';
import { count, query, queryOptions } from './search-options.js';

export const deleteByQueryRequest = z.strictObject({
  query: query
    .refine((given) => typeof given !== 'string' || given.trim() !== '', 'it is empty; "*:*" deletes all')
    .describe('What to delete. `*:*` is everything.'),
  ...queryOptions,
});
export const mergeRequest = z.strictObject({
  maxSegments: z.int().positive().default(1).describe('The most segments to leave in each shard.'),
});
export const snapshotRequest = z.strictObject({
  generation: count.optional().describe('Default: the newest.'),
});

export type DeleteByQueryRequest = z.output<typeof deleteByQueryRequest>;
export type MergeRequest = z.output<typeof mergeRequest>;
export type SnapshotRequest = z.output<typeof snapshotRequest>;

export interface MergeResponse {
  readonly generation: number;
  /** In all shards together, at that generation. */
  readonly segments: number;
}

/** A generation that is kept until it is released. */
export interface SnapshotDescription {
  readonly name: string;
  readonly generation: number;
}

export const parseDeleteByQueryRequest = (body: unknown): DeleteByQueryRequest =>
  parseRequest(deleteByQueryRequest, body);
export const parseMergeRequest = (body: unknown): MergeRequest => parseRequest(mergeRequest, body);
export const parseSnapshotRequest = (body: unknown): SnapshotRequest => parseRequest(snapshotRequest, body);
