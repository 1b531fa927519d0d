// The shapes of the answers, for the reference. Each is held to the type that the services build and the client gives.
import { z } from 'zod';
import type { AnalyzeResponse } from '../analyze.js';
import { ERROR_CODES, type Problem } from '../errors.js';
import type { AbsentFolder, FoldersStatus } from '../folders.js';
import { type Failure, indexDefinition, type IndexDescription, type IndexStatus } from '../indexes.js';
import type { JobsStatus, RetryResponse } from '../jobs.js';
import type { MatchesResponse } from '../patterns.js';
import type { SuggestResponse } from '../suggest.js';
import type { MergeResponse, SnapshotDescription } from '../upkeep.js';
import type { BulkResponse, WriteResponse } from '../writes.js';

export const integer = z.int();
export const generation = integer.describe('The commit that was read.');

export const document = z.record(z.string(), z.unknown()).describe('Any JSON object. Whole numbers keep 64 bits.');

export const problem = z.object({
  title: z.string().optional().describe("The status's name."),
  status: integer,
  code: z.enum(ERROR_CODES).describe('Stable, so programs may branch on it. A later version may add codes.'),
  detail: z.string().describe('The cause, for people.'),
  position: integer.optional().describe('For `query-syntax`: where parsing stopped, in UTF-16 units from 0.'),
  accepted: integer.optional().describe('For a bulk write that broke off: how many documents were kept, if any were.'),
}) satisfies z.ZodType<Problem>;

export const snapshot = z.object({ name: z.string(), generation: integer }) satisfies z.ZodType<SnapshotDescription>;

export const indexDescription = z.object({ name: z.string(), ...indexDefinition.shape }).required({
  fields: true,
  defaultFields: true,
  operator: true,
  strict: true,
  shards: true,
}) satisfies z.ZodType<IndexDescription>;

export const indexStatus = indexDescription.extend({
  documents: integer.describe('Live documents, children included.'),
  generation: integer.describe('The commit that searches see.'),
  sequence: integer.describe('Every write up to this one is searchable.'),
  pending: integer.optional().describe('Changes that are not yet searchable. Absent while the store is out of reach.'),
  lagMs: z.number().describe('How long this replica has known of a commit that it does not serve yet.'),
  snapshots: z.array(snapshot).optional(),
}) satisfies z.ZodType<IndexStatus>;

export const failure = z.object({
  id: z.string(),
  reason: z.string().describe('Such as `encrypted`, `no-text`, `unsupported`, `corrupt`, `too-large` or `timeout`.'),
  detail: z.string(),
}) satisfies z.ZodType<Failure>;

export const deleted = z.object({ deleted: z.string().describe('Its name.') });

export const writeResponse = z.object({
  sequence: integer.describe('Give it to a read as `minSequence` to see the write.'),
}) satisfies z.ZodType<WriteResponse>;

export const bulkResponse = writeResponse.extend({
  accepted: integer,
  rejected: z.array(z.object({ line: integer.describe('Where the record starts, from 1.'), detail: z.string() })),
  rejectedOmitted: integer.optional().describe('How many more were rejected than are listed.'),
  notices: z.array(z.string()).optional().describe('What was decided that the sender might not expect.'),
}) satisfies z.ZodType<BulkResponse>;

export const mergeResponse = z.object({
  generation: integer,
  segments: integer.describe('In all shards together.'),
}) satisfies z.ZodType<MergeResponse>;

export const suggestResponse = z.object({
  generation,
  suggestions: z.array(
    z.object({
      text: z.string(),
      highlight: z.string().describe('`text` as HTML, with what was typed or corrected in `<mark>`.'),
      weight: z.number(),
      id: z.string().optional().describe('For `values`: the document that holds it.'),
    }),
  ),
}) satisfies z.ZodType<SuggestResponse>;

export const analyzeResponse = z.object({
  tokens: z.array(
    z.object({
      term: z.string(),
      position: integer,
      start: integer.describe('In UTF-16 units.'),
      end: integer,
      positionLength: integer.optional().describe('Absent if 1.'),
      payload: z.number().optional(),
    }),
  ),
}) satisfies z.ZodType<AnalyzeResponse>;

export const match = z.object({
  pattern: integer.describe('Its place among the patterns, from 0.'),
  offset: integer.describe('In bytes.'),
  match: z.string(),
  captures: z.array(z.string()),
});

export const matchesResponse = z.object({
  generation,
  cursor: z.string().optional().describe('Absent on the last page.'),
  keys: z.array(z.object({ key: z.string(), files: z.array(z.object({ id: z.string(), matches: z.array(match) })) })),
}) satisfies z.ZodType<MatchesResponse>;

export const absentFolder = z.object({
  path: z.string(),
  files: integer.describe('How many of its files the index has.'),
}) satisfies z.ZodType<AbsentFolder>;

export const foldersStatus = z.object({
  folders: z.array(z.string()),
  absent: z.array(absentFolder).describe('Those that may be unmounted, and whose files therefore stay in the index.'),
}) satisfies z.ZodType<FoldersStatus>;

export const jobsStatus = z.object({
  waiting: integer,
  active: integer,
  failed: z.array(
    z.object({
      type: z.string(),
      index: z.string().optional().describe('Absent if the index has been deleted.'),
      sequence: integer.optional().describe('For a build: the batch.'),
      shard: integer.optional().describe('For a merge. -1 is the ledger of failures and file stamps.'),
      error: z.string(),
    }),
  ),
}) satisfies z.ZodType<JobsStatus>;

export const retryResponse = z.object({ retried: integer }) satisfies z.ZodType<RetryResponse>;

export const health = z.object({ status: z.string() });
