import { closeSync, openSync, writeSync } from 'node:fs';

/** Where a segment's bytes go. The writer reuses `bytes` as soon as `write` returns. */
export interface ByteSink {
  write(bytes: Uint8Array): void;
}

export class FileSink implements ByteSink {
  private descriptor: number | undefined;

  constructor(path: string) {
    this.descriptor = openSync(path, 'w');
  }

  write(bytes: Uint8Array): void {
    if (this.descriptor === undefined) throw new Error('The file is closed.');
    for (let written = 0; written < bytes.length;) written += writeSync(this.descriptor, bytes, written);
  }

  /** It does not sync: whoever publishes the file does. Closing again does nothing. */
  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export class MemorySink implements ByteSink {
  private readonly chunks: Uint8Array[] = [];

  write(bytes: Uint8Array): void {
    this.chunks.push(new Uint8Array(bytes));
  }

  /** In shared memory, so that threads can read it without a copy. */
  bytes(): Uint8Array {
    const all = new Uint8Array(new SharedArrayBuffer(this.chunks.reduce((sum, chunk) => sum + chunk.length, 0)));
    let at = 0;
    for (const chunk of this.chunks) {
      all.set(chunk, at);
      at += chunk.length;
    }
    return all;
  }
}
