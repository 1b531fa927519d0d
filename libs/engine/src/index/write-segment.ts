import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { FileSink, MemorySink, type ByteSink } from '../codec/byte-sink.js';
import { newSegmentName, segmentFileName } from './file-names.js';

export interface WrittenSegment {
  readonly name: string;
  /** Present if there was no folder to write to. */
  readonly contents?: Uint8Array;
}

/** Runs `write` into a new segment file in `folder`, or into memory. A commit syncs the file, if one ever names it. */
export function writeSegment<T extends object>(
  folder: string | undefined,
  write: (sink: ByteSink) => T,
): T & WrittenSegment {
  const name = newSegmentName();
  if (folder === undefined) {
    const sink = new MemorySink();
    return { ...write(sink), name, contents: sink.bytes() };
  }

  const path = join(folder, segmentFileName(name));
  const sink = new FileSink(path);
  try {
    try {
      return { ...write(sink), name };
    } finally {
      sink.close();
    }
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  }
}
