import type { StoredEntry } from '../codec/segment-format.js';
import type { SegmentOutput } from '../codec/segment-output.js';
import type { StoredReader } from '../codec/stored-reader.js';
import { STORED_BLOCK_BYTES, StoredPacker, writeStored } from '../codec/stored-writer.js';

export interface StoredInput {
  /** Undefined for a segment that stores nothing of this kind. */
  readonly reader: StoredReader | undefined;
  /** Each doc's new number, or -1. */
  readonly docMap: Int32Array;
}

/** Copies blocks as they are where it can, since compressing is most of the cost. */
export function mergeStored(output: SegmentOutput, inputs: readonly StoredInput[]): StoredEntry {
  return writeStored(output, (take) => {
    const packer = new StoredPacker(take);
    for (const { reader, docMap } of inputs) {
      if (!reader) {
        for (const mapped of docMap) if (mapped >= 0) packer.add('');
        continue;
      }
      const hasDeletions = docMap.includes(-1);
      for (let number = 0; number < reader.blockCount; number++) {
        const block = reader.block(number);
        const firstDoc = reader.firstDoc(number);
        const isWhole = !docMap.subarray(firstDoc, firstDoc + block.docCount).includes(-1);
        // A copy ends the packer's block early. Once for a segment is harmless; at every deletion it would not be.
        if (isWhole && block.rawBytes >= STORED_BLOCK_BYTES / 2 && (packer.isEmpty || !hasDeletions)) {
          packer.flush();
          take(block);
          continue;
        }
        for (let doc = firstDoc; doc < firstDoc + block.docCount; doc++)
          if (docMap[doc] >= 0) packer.add(reader.record(doc));
      }
    }
    packer.flush();
  });
}
