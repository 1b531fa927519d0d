import { ByteList } from '../byte-list';
import { TERMS_PER_BLOCK } from './dictionary-format';
import { sharedPrefix, sortKey } from './term-bytes';
import { pushVarint } from './varint';

/** Takes a field's terms in order, and writes what dictionary-format.ts describes. */
@unmanaged
export class DictionaryWriter {
  blocks: ByteList = new ByteList();
  /** Holds only the keys until `finish` adds the rest. */
  index: ByteList = new ByteList();
  termCount: i32 = 0;
  longestTerm: i32 = 0;
  private entries: ByteList = new ByteList();
  private separators: ByteList = new ByteList();
  private names: ByteList = new ByteList();
  private infos: ByteList = new ByteList();
  private previous: ByteList = new ByteList();
  private postingsBytes: f64 = 0;

  constructor(private isText: bool) {}

  add(term: usize, length: i32, docFreq: i32, docsBytes: i32, positionsBytes: i32): void {
    let shared = sharedPrefix(this.previous.data, <i32>this.previous.length, term, length);
    if (this.termCount % TERMS_PER_BLOCK === 0) {
      this.startBlock(term, this.termCount === 0 ? 0 : shared + 1);
      shared = 0;
    }
    pushVarint(this.names, shared);
    pushVarint(this.names, length - shared);
    this.names.append(term + shared, length - shared);
    pushVarint(this.infos, docFreq);
    pushVarint(this.infos, docsBytes);
    if (this.isText) pushVarint(this.infos, positionsBytes);

    this.previous.length = 0;
    this.previous.append(term, length);
    this.postingsBytes += <f64>docsBytes + <f64>positionsBytes;
    this.longestTerm = max(this.longestTerm, length);
    this.termCount++;
  }

  finish(): void {
    this.endBlock();
    this.index.append(this.entries.data, this.entries.length);
    this.index.append(this.separators.data, this.separators.length);
  }

  free(): void {
    this.blocks.free();
    this.index.free();
    this.entries.free();
    this.separators.free();
    this.names.free();
    this.infos.free();
    this.previous.free();
    heap.free(changetype<usize>(this));
  }

  private startBlock(separator: usize, length: i32): void {
    this.endBlock();
    this.index.push<u64>(sortKey(separator, length));
    this.separators.append(separator, length);
  }

  /** Writes the terms gathered so far, and the index entry for whatever comes after them. */
  private endBlock(): void {
    if (this.names.length > 0) {
      pushVarint(this.blocks, <u32>this.names.length);
      this.blocks.append(this.names.data, this.names.length);
      this.blocks.append(this.infos.data, this.infos.length);
      this.names.length = 0;
      this.infos.length = 0;
    }
    this.entries.pushInt(<i32>this.blocks.length);
    this.entries.pushInt(<i32>this.separators.length);
    this.entries.push<f64>(this.postingsBytes);
  }
}
