import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { Refusal, type SourceFile } from './extraction.js';

const ADVICE: Record<string, string> = {
  ENOENT: 'The file no longer exists.',
  EACCES: 'Permission to read the file was denied. Give read access to the user that runs skerry.',
};

/** Up to `length` bytes from the start of a file, and its whole size. */
export function readStart(file: SourceFile, length: number): { bytes: Buffer; size: number } {
  if ('bytes' in file) {
    const { buffer, byteOffset, length: size } = file.bytes;
    return { bytes: Buffer.from(buffer, byteOffset, Math.min(size, length)), size };
  }
  try {
    return readPath(file.path, length);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Refusal('unreadable', ADVICE[code] ?? `The file could not be read (${message}).`, code);
  }
}

function readPath(path: string | Buffer, length: number): { bytes: Buffer; size: number } {
  // Opening a named pipe would otherwise wait for a writer.
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Refusal('unreadable', 'This is a folder, pipe or device, not a regular file.');
    const bytes = Buffer.allocUnsafe(Math.min(stats.size, length));
    let filled = 0;
    while (filled < bytes.length) {
      const count = readSync(descriptor, bytes, filled, bytes.length - filled, filled);
      if (count === 0) break;
      filled += count;
    }
    return { bytes: bytes.subarray(0, filled), size: stats.size };
  } finally {
    closeSync(descriptor);
  }
}
