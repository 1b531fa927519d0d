import { availableParallelism } from 'node:os';

export interface ExtractorOptions {
  /** Time for one file, from when a process takes it up. */
  timeoutMs: number;
  maxFileBytes: number;
  /** What the parts of one file that are read may unpack to, attachments included. */
  maxUnpackedBytes: number;
  /** Resident memory of one process. */
  maxMemoryBytes: number;
  /** Files read at once. Slow files get processes of their own beyond this. */
  processes: number;
  /** How long a process waits for work before it ends. */
  idleMs: number;
  /** The same for the process that holds the language model, which is slow to start. */
  languageIdleMs: number;
}

export type SizeLimits = Pick<ExtractorOptions, 'maxFileBytes' | 'maxUnpackedBytes'>;

export const MEGABYTE = 1024 * 1024;

/** Node fires a timer that is set for longer than this at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function withDefaults(given: Partial<ExtractorOptions>): ExtractorOptions {
  const positive = (name: keyof ExtractorOptions, fallback: number): number => {
    const value = given[name] ?? fallback;
    if (!Number.isFinite(value) || value <= 0) throw new RangeError(`${name} must be a number above 0, not ${value}`);
    return value;
  };
  return {
    timeoutMs: Math.min(positive('timeoutMs', 60_000), LONGEST_TIMER_MS),
    maxFileBytes: positive('maxFileBytes', 256 * MEGABYTE),
    maxUnpackedBytes: positive('maxUnpackedBytes', 512 * MEGABYTE),
    maxMemoryBytes: positive('maxMemoryBytes', 1536 * MEGABYTE),
    processes: Math.ceil(positive('processes', Math.min(availableParallelism(), 4))),
    idleMs: Math.min(positive('idleMs', 10_000), LONGEST_TIMER_MS),
    languageIdleMs: Math.min(positive('languageIdleMs', 10_000), LONGEST_TIMER_MS),
  };
}

export function formatSize(bytes: number): string {
  return bytes < MEGABYTE ? `${bytes} bytes` : `${Number((bytes / MEGABYTE).toFixed(1))} MB`;
}
