// Stored documents: one record of bytes for each doc, compressed in blocks.
//
//   block   raw DEFLATE of its records, each a u32 length and then its bytes
//   index   for each block and one more: f64 where it starts, u32 its first doc, u32 its size before compression
import { deflateRawSync } from 'node:zlib';
import type { StoredEntry } from './segment-format.js';
import type { SegmentOutput } from './segment-output.js';

/** A hit costs one block's decompression, and smaller blocks compress worse. */
export const STORED_BLOCK_BYTES = 16 * 1024;
export const STORED_INDEX_ENTRY_BYTES = 16;

export interface StoredBlock {
  readonly compressed: Uint8Array;
  readonly docCount: number;
  readonly rawBytes: number;
}

/** Packs records into blocks, and hands each one on as it fills. */
export class StoredPacker {
  private buffer = Buffer.allocUnsafeSlow(STORED_BLOCK_BYTES);
  private length = 0;
  private docCount = 0;

  constructor(private readonly take: (block: StoredBlock) => void) {}

  get isEmpty(): boolean {
    return this.docCount === 0;
  }

  add(record: string | Uint8Array): void {
    const bytes = typeof record === 'string' ? Buffer.byteLength(record) : record.length;
    // A record too large for a block gets one of its own, so reading its neighbours does not pay for it.
    if (this.length + 4 + bytes > STORED_BLOCK_BYTES) this.flush();
    if (4 + bytes > STORED_BLOCK_BYTES) this.buffer = Buffer.allocUnsafeSlow(4 + bytes);

    const start = this.buffer.writeUInt32LE(bytes, this.length);
    if (typeof record === 'string') this.buffer.write(record, start);
    else this.buffer.set(record, start);
    this.length = start + bytes;
    this.docCount++;
    if (this.length >= STORED_BLOCK_BYTES) this.flush();
  }

  flush(): void {
    if (this.isEmpty) return;
    // zlib gives a slice of a larger buffer, which a copy lets go of.
    const compressed = new Uint8Array(deflateRawSync(this.buffer.subarray(0, this.length), { level: 1 }));
    this.take({ compressed, docCount: this.docCount, rawBytes: this.length });
    if (this.buffer.length > STORED_BLOCK_BYTES) this.buffer = Buffer.allocUnsafeSlow(STORED_BLOCK_BYTES);
    this.length = 0;
    this.docCount = 0;
  }
}

/** Writes the blocks that `produce` hands it, and then their index. */
export function writeStored(output: SegmentOutput, produce: (take: (block: StoredBlock) => void) => void): StoredEntry {
  const start = output.startSection();
  const entries: [offset: number, firstDoc: number, rawBytes: number][] = [];
  let nextDoc = 0;
  produce(({ compressed, docCount, rawBytes }) => {
    entries.push([output.position - start, nextDoc, rawBytes]);
    output.write(compressed);
    nextDoc += docCount;
  });
  const blocks = output.sectionSince(start);
  entries.push([blocks[1], nextDoc, 0]);

  const index = Buffer.alloc(entries.length * STORED_INDEX_ENTRY_BYTES);
  let at = 0;
  for (const [offset, firstDoc, rawBytes] of entries) {
    at = index.writeDoubleLE(offset, at);
    at = index.writeUInt32LE(firstDoc, at);
    at = index.writeUInt32LE(rawBytes, at);
  }
  return { blocks, index: output.writeSection(index) };
}
