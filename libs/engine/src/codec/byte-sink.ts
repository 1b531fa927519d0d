import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';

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

  /** With `sync`, the bytes are on the disk when this returns. Closing again does nothing. */
  close({ sync = false }: { sync?: boolean } = {}): void {
    const { descriptor } = this;
    if (descriptor === undefined) return;
    this.descriptor = undefined;
    try {
      if (sync) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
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
