// On disk: "SKDL", u32 format version, u32 maxDoc, u32 CRC-32 of the rest, then the bit set in raw DEFLATE.
import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import { rangeCache, type CacheEntry } from '../codec/range-cache.js';
import { EngineError } from '../errors.js';
import { heap } from '../kernels/heap.js';

const MAGIC = 'SKDL';
const VERSION = 1;
const HEADER_BYTES = 16;

/** The size of a bit set of `maxDoc` docs, in the whole vectors that the kernels work on. */
export function bitSetBytes(maxDoc: number): number {
  return Math.ceil(maxDoc / 128) * 16;
}

/** Which of a segment's docs are deleted. Readers share one, so change only a clone. */
export class Deletions {
  count = 0;
  private readonly bits: Uint8Array;
  #cached: CacheEntry | undefined;

  constructor(readonly maxDoc: number) {
    this.bits = new Uint8Array(bitSetBytes(maxDoc));
  }

  /** `name` says in an error which file was damaged. */
  static decode(bytes: Uint8Array, name: string): Deletions {
    const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const damaged = (how: string) => new EngineError('corrupt-index', `The deletions ${name} are damaged: ${how}.`);
    if (file.length < HEADER_BYTES || file.toString('latin1', 0, 4) !== MAGIC) throw damaged('the header is wrong');
    const version = file.readUInt32LE(4);
    if (version !== VERSION) {
      throw new EngineError(
        'unsupported-format',
        `The deletions ${name} have format ${version}, and this release of skerry reads format ${VERSION}.`,
      );
    }
    if (checksumOf(file) !== file.readUInt32LE(12)) throw damaged('they fail their checksum');

    const maxDoc = file.readUInt32LE(8);
    const bits = inflateExactly(file.subarray(HEADER_BYTES), bitSetBytes(maxDoc));
    const isPastEnd = (byte: number, at: number): boolean => byte >> (at === 0 ? maxDoc & 7 : 0) !== 0;
    if (!bits || bits.subarray(maxDoc >>> 3).some(isPastEnd)) throw damaged(`they are not a set of ${maxDoc} docs`);
    const deletions = new Deletions(maxDoc);
    deletions.bits.set(bits);
    for (let byte of deletions.bits) for (; byte !== 0; byte &= byte - 1) deletions.count++;
    return deletions;
  }

  has(doc: number): boolean {
    return (this.bits[doc >> 3] & (1 << (doc & 7))) !== 0;
  }

  /** Gives false if the doc was already deleted. */
  add(doc: number): boolean {
    if (!(doc >= 0 && doc < this.maxDoc)) throw new RangeError(`There is no doc ${doc} among ${this.maxDoc}.`);
    if (this.has(doc)) return false;
    this.bits[doc >> 3] |= 1 << (doc & 7);
    this.count++;
    this.uncache();
    return true;
  }

  *[Symbol.iterator](): Iterator<number> {
    for (let byte = 0; byte < this.bits.length; byte++) {
      for (let rest = this.bits[byte]; rest !== 0; rest &= rest - 1) yield byte * 8 + 31 - Math.clz32(rest & -rest);
    }
  }

  clone(): Deletions {
    const copy = new Deletions(this.maxDoc);
    copy.bits.set(this.bits);
    copy.count = this.count;
    return copy;
  }

  encode(): Uint8Array {
    const file = Buffer.concat([Buffer.alloc(HEADER_BYTES), deflateRawSync(this.bits, { level: 1 })]);
    file.write(MAGIC);
    file.writeUInt32LE(VERSION, 4);
    file.writeUInt32LE(this.maxDoc, 8);
    file.writeUInt32LE(checksumOf(file), 12);
    return file;
  }

  /** For `Segment.pinDeletions`. */
  pin(): number {
    if (!this.#cached?.pointer) {
      this.#cached = rangeCache.add(this.bits.length);
      heap.bytes.set(this.bits, this.#cached.pointer);
    }
    rangeCache.pin(this.#cached);
    return this.#cached.pointer;
  }

  /** Frees what `pin` took. */
  uncache(): void {
    if (this.#cached?.pointer) rangeCache.evict(this.#cached);
  }
}

function inflateExactly(compressed: Buffer, length: number): Buffer | undefined {
  try {
    const bytes = inflateRawSync(compressed, { maxOutputLength: length + 1 });
    return bytes.length === length ? bytes : undefined;
  } catch {
    return undefined;
  }
}

function checksumOf(file: Buffer): number {
  return crc32(file.subarray(HEADER_BYTES), crc32(file.subarray(0, 12)));
}
