import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import { Schema, type SchemaDefinition } from '../schema/schema.js';
import { DEFAULT_THREADS } from '../threads/thread-group.js';
import { checkWholeNumber } from './check-number.js';
import type { KeepCommits } from './commit-history.js';
import { TieredMergePolicy } from './merge-policy.js';
import type { CommitChoice } from './open-commit.js';

export interface WriterOptions {
  /** Fields and settings, added to those that the index has. Other fields take their type from their first value. */
  readonly schema?: Schema | SchemaDefinition;
  /** Threads that build segments, with up to two more for merges. 0 does all on this one. Default: the cores, up to 4. */
  readonly threads?: number;
  /** A thread writes a segment when its buffer reaches this size, or 512 MB if that is less. Default 64 MB. */
  readonly bufferBytes?: number;
  /** A thread also writes a segment at this many documents. Default: no limit. */
  readonly bufferDocuments?: number;
  readonly mergePolicy?: TieredMergePolicy;
  /** While more merges than this are running or waiting, calls that add documents wait too. Default 6. */
  readonly maxPendingMerges?: number;
  /** How many of the newest commits to keep, or a function that chooses. The newest and snapshots always stay. Default 1. */
  readonly keepCommits?: number | KeepCommits;
  /** Starts from this commit or snapshot. The next commit then undoes all that came after it. Default: the newest. */
  readonly commit?: CommitChoice;
}

/** The options, checked and with their defaults. */
export interface WriterSettings extends Required<Omit<WriterOptions, 'commit'>> {
  readonly schema: SchemaDefinition;
  readonly keepCommits: KeepCommits;
}

/** The kernels have 2 GB, and a buffer takes up to three times its size while it grows. */
const MOST_BUFFER_BYTES = 512 << 20;

export function writerSettings({
  schema = {},
  threads = DEFAULT_THREADS,
  bufferBytes = 64 << 20,
  bufferDocuments = Number.MAX_SAFE_INTEGER,
  mergePolicy = new TieredMergePolicy(),
  maxPendingMerges = 6,
  keepCommits = 1,
}: WriterOptions): WriterSettings {
  if (!(mergePolicy instanceof TieredMergePolicy)) {
    throw new EngineError(
      'invalid-argument',
      `"mergePolicy" must be a TieredMergePolicy, not ${showValue(mergePolicy)}.`,
    );
  }
  return {
    schema: schema instanceof Schema ? schema.toJSON() : schema,
    threads: checkWholeNumber('threads', threads, 0),
    bufferBytes: Math.min(checkWholeNumber('bufferBytes', bufferBytes, 1), MOST_BUFFER_BYTES),
    bufferDocuments: checkWholeNumber('bufferDocuments', bufferDocuments, 1),
    mergePolicy,
    maxPendingMerges: checkWholeNumber('maxPendingMerges', maxPendingMerges, 0),
    keepCommits:
      typeof keepCommits === 'function' ? keepCommits : newest(checkWholeNumber('keepCommits', keepCommits, 1)),
  };
}

function newest(count: number): KeepCommits {
  return (commits) => commits.slice(-count);
}
