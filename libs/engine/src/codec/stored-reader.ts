import { constants, inflateRawSync } from 'node:zlib';
import type { SegmentFile } from './segment-file.js';
import type { StoredEntry } from './segment-format.js';
import { STORED_BLOCK_BYTES, STORED_INDEX_ENTRY_BYTES, type StoredBlock } from './stored-writer.js';

/** Reads what stored-writer.ts describes. */
export class StoredReader {
  readonly blockCount: number;
  private loadedIndex: Buffer | undefined;
  /** Documents that are read in order share a block. */
  private recent: { number: number; raw: Buffer } | undefined;

  constructor(
    private readonly file: SegmentFile,
    private readonly entry: StoredEntry,
  ) {
    this.blockCount = entry.index[1] / STORED_INDEX_ENTRY_BYTES - 1;
  }

  record(doc: number): Buffer {
    const number = this.blockOf(doc);
    const raw = this.recent?.number === number ? this.recent.raw : inflate(this.block(number));
    if (raw.length <= STORED_BLOCK_BYTES) this.recent = { number, raw };
    let at = 0;
    for (let skipped = this.firstDoc(number); skipped < doc; skipped++) at += 4 + raw.readUInt32LE(at);
    return raw.subarray(at + 4, at + 4 + raw.readUInt32LE(at));
  }

  firstDoc(number: number): number {
    return this.index.readUInt32LE(number * STORED_INDEX_ENTRY_BYTES + 8);
  }

  block(number: number): StoredBlock {
    const at = number * STORED_INDEX_ENTRY_BYTES;
    const offset = this.index.readDoubleLE(at);
    const length = this.index.readDoubleLE(at + STORED_INDEX_ENTRY_BYTES) - offset;
    return {
      compressed: this.file.read(this.entry.blocks[0] + offset, length),
      docCount: this.firstDoc(number + 1) - this.firstDoc(number),
      rawBytes: this.index.readUInt32LE(at + 12),
    };
  }

  private get index(): Buffer {
    return (this.loadedIndex ??= this.file.read(...this.entry.index));
  }

  private blockOf(doc: number): number {
    let number = 0;
    for (let span = this.blockCount; span > 1; span -= span >> 1) {
      if (this.firstDoc(number + (span >> 1)) <= doc) number += span >> 1;
    }
    return number;
  }
}

function inflate({ compressed, rawBytes }: StoredBlock): Buffer {
  // With room to spare, zlib fills one buffer and does not start another.
  return inflateRawSync(compressed, { chunkSize: rawBytes + constants.Z_MIN_CHUNK });
}
