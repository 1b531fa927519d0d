import { ApiError } from '@skerry/api';
import type { Lease } from './lease.js';

const NEWLINE = 0x0a;
const NOTHING: Buffer = Buffer.alloc(0);

const cutShort = (what: string) => new ApiError('invalid-request', `the input ended before ${what} did`);

/** Reads a stream in the pieces that a protocol has. It never reads ahead, and never destroys the stream. */
export class ByteReader {
  readonly #source: AsyncIterator<Buffer>;
  #unread = NOTHING;

  constructor(source: AsyncIterable<Buffer>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** Up to `most` bytes, as soon as there are any. Undefined at the end. */
  async next(most = Infinity): Promise<Buffer | undefined> {
    while (this.#unread.length === 0) {
      const result = await this.#source.next();
      if (result.done) return undefined;
      this.#unread = result.value;
    }
    const piece = this.#unread.subarray(0, most);
    this.#unread = this.#unread.subarray(piece.length);
    return piece;
  }

  /** Exactly so many bytes, in pieces. `what` names them in an error. */
  async *pieces(length: number, what: string): AsyncGenerator<Buffer> {
    for (let left = length; left > 0;) {
      const piece = await this.next(left);
      if (!piece) throw cutShort(what);
      left -= piece.length;
      yield piece;
    }
  }

  async bytes(length: number, what: string): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const piece of this.pieces(length, what)) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  /** Up to and with the byte `last`, which must come within `limit` bytes. */
  async through(last: number, limit: number, what: string): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for (let length = 0; length < limit; length += pieces.at(-1)!.length) {
      const piece = await this.next();
      if (!piece) throw cutShort(what);
      const end = piece.subarray(0, limit - length).indexOf(last) + 1;
      pieces.push(end > 0 ? piece.subarray(0, end) : piece);
      if (end === 0) continue;
      this.#unread = piece.subarray(end);
      return Buffer.concat(pieces);
    }
    throw new ApiError('too-large', `${what} is longer than ${limit} bytes`);
  }

  /** Without its line end, or a byte-order mark. */
  async line(limit: number, what: string): Promise<string> {
    return (await this.through(NEWLINE, limit, what)).toString().replace(/^\uFEFF|\r?\n$/g, '');
  }

  /** All that is left. `setting` is the flag that sets the limit. */
  async whole(limit: number, setting: string, lease: Lease): Promise<Buffer> {
    let buffer = NOTHING;
    let length = 0;
    for (let piece; (piece = await this.next()); length += piece.length) {
      const needed = length + piece.length;
      if (needed > limit) throw new ApiError('too-large', `the body is over ${limit} bytes (${setting})`);
      if (needed > buffer.length) {
        const size = Math.min(Math.max(needed, 2 * buffer.length), limit);
        lease.resize(size);
        buffer = Buffer.concat([buffer], size);
      }
      piece.copy(buffer, length);
    }
    return buffer.subarray(0, length);
  }

  /** Lets go of the source. */
  async close(): Promise<void> {
    await this.#source.return?.();
  }
}
