import { z } from 'zod';
import { count, NO_EFFECT, object } from '../protocol/parameters.js';
import { sortList } from '../search/sort.js';

const ONLY_ECHOED = 'Kept and echoed, with no effect';
/** Timers hold no more, and it is over three weeks. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const MAX_BUFFER_MB = 1024;

const megabytes = z.number().min(0).optional().describe(ONLY_ECHOED);
const seconds = (help: string) => z.number().min(0).optional().describe(help);

export const settingsParameters = object({
  indexSort: sortList.optional().describe('The order in which documents are kept. It cannot change once it is set'),
  directory: z
    .enum(['FSDirectory', 'MMapDirectory', 'NIOFSDirectory', 'SimpleFSDirectory', 'RAMDirectory'])
    .optional()
    .describe(ONLY_ECHOED),
  'concurrentMergeScheduler.maxThreadCount': count(1).optional().describe(ONLY_ECHOED),
  'concurrentMergeScheduler.maxMergeCount': count(1)
    .optional()
    .describe('Writes wait while more merges than this are due'),
  mergeMaxMBPerSec: megabytes,
  'nrtCachingDirectory.maxMergeSizeMB': z.number().optional().describe(ONLY_ECHOED),
  'nrtCachingDirectory.maxSizeMB': z.number().optional().describe(ONLY_ECHOED),
  'index.verbose': z.boolean().optional().describe(ONLY_ECHOED),
  'index.merge.scheduler.auto_throttle': z.boolean().optional().describe(ONLY_ECHOED),
  normsFormat: z.enum(['Lucene53']).optional().describe(NO_EFFECT),
});

export const liveSettingsParameters = object({
  maxRefreshSec: seconds('Writes become visible within this time. Default 1'),
  minRefreshSec: seconds('The time between refreshes while a search waits for an indexGen. Default 0.05'),
  maxSearcherAgeSec: seconds('How long a searcher version stays usable once there is a newer one. Default 60'),
  'index.ramBufferSizeMB': z
    .number()
    .positive()
    .optional()
    .describe("Each indexing thread's buffer, from the next start. Default 64"),
});

/** As they were sent. */
export type Settings = z.input<typeof settingsParameters>;

export interface LiveSettings extends Omit<z.output<typeof liveSettingsParameters>, 'index.ramBufferSizeMB'> {
  readonly indexRAMBufferSizeMB?: number;
}

export interface Timing {
  readonly maxRefreshMs: number;
  readonly minRefreshMs: number;
  readonly maxAgeMs: number;
}

const toMs = (value: number): number => Math.min(value * 1000, LONGEST_TIMER_MS);

export function timingOf({ maxRefreshSec = 1, minRefreshSec = 0.05, maxSearcherAgeSec = 60 }: LiveSettings): Timing {
  const minRefreshMs = toMs(Math.min(minRefreshSec, maxRefreshSec));
  return { maxRefreshMs: toMs(maxRefreshSec), minRefreshMs, maxAgeMs: toMs(maxSearcherAgeSec) };
}

export const bufferBytesOf = ({ indexRAMBufferSizeMB: size }: LiveSettings): number | undefined =>
  size === undefined ? undefined : Math.ceil(Math.min(size, MAX_BUFFER_MB) * 2 ** 20);
