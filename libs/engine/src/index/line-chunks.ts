import { EngineError } from '../errors.js';

export const NEWLINE = 0x0a;

/** JSON Lines in UTF-8, cut anywhere: a file's read stream, for one. */
export type LineInput = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string> | Uint8Array | string;

export interface LineChunk {
  /** Whole lines, each with its newline, in a buffer of their own that a thread can take over. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Counted from 1. */
  readonly firstLine: number;
  readonly lineCount: number;
}

export interface RejectedLine {
  /** Counted from 1, blank lines included. */
  readonly line: number;
  readonly detail: string;
}

/** Large enough that a message costs nothing beside it, and small enough that the threads end together. */
const CHUNK_BYTES = 512 << 10;

/** Regroups a stream into chunks of whole lines, without decoding it. A line that is too long is skipped, not held. */
export async function* lineChunks(input: LineInput, maxLineBytes: number): AsyncGenerator<LineChunk | RejectedLine> {
  const cutter = new LineCutter(maxLineBytes);
  for await (const piece of typeof input === 'string' || input instanceof Uint8Array ? [input] : input) {
    yield* cutter.push(toBuffer(piece));
  }
  yield* cutter.end();
}

function toBuffer(piece: Uint8Array | string): Buffer {
  if (typeof piece === 'string') return Buffer.from(piece);
  if (piece instanceof Uint8Array) return Buffer.from(piece.buffer, piece.byteOffset, piece.length);
  throw new EngineError('invalid-argument', `JSON Lines must come as bytes or strings, not as ${typeof piece}s.`);
}

class LineCutter {
  #buffer = Buffer.allocUnsafeSlow(2 * CHUNK_BYTES);
  #length = 0;
  /** Where the unfinished line starts in the buffer. */
  #lineStart = 0;
  #firstLine = 1;
  #lineCount = 0;
  #isSkipping = false;

  constructor(private readonly maxLineBytes: number) {}

  *push(piece: Buffer): Generator<LineChunk | RejectedLine> {
    for (let start = 0; start < piece.length; start += CHUNK_BYTES) {
      yield* this.#append(piece.subarray(start, start + CHUNK_BYTES));
      if (this.#lineStart >= CHUNK_BYTES) yield this.#cut();
    }
  }

  *end(): Generator<LineChunk | RejectedLine> {
    if (this.#length > this.#lineStart) yield* this.#append(Buffer.of(NEWLINE));
    if (this.#lineCount > 0) yield this.#cut();
  }

  *#append(piece: Buffer): Generator<RejectedLine> {
    // Lines are measured in place and copied in one go. One that is too long leaves a blank line, to keep the count.
    let uncopied = 0;
    for (let start = 0; start < piece.length;) {
      const newline = piece.indexOf(NEWLINE, start);
      const end = newline < 0 ? piece.length : newline;
      if (!this.#isSkipping && this.#length + end - uncopied - this.#lineStart > this.maxLineBytes) {
        this.#copy(piece.subarray(uncopied, start));
        this.#length = this.#lineStart;
        this.#isSkipping = true;
        const detail = `The line is longer than the limit of ${this.maxLineBytes} bytes.`;
        yield { line: this.#firstLine + this.#lineCount, detail };
      }
      if (this.#isSkipping) uncopied = end;
      if (newline < 0) break;
      start = newline + 1;
      this.#isSkipping = false;
      this.#lineStart = this.#length + start - uncopied;
      this.#lineCount++;
    }
    this.#copy(piece.subarray(uncopied));
  }

  #copy(bytes: Buffer): void {
    if (this.#length + bytes.length > this.#buffer.length) this.#moveToNewBuffer(0, this.#length + bytes.length);
    this.#length += bytes.copy(this.#buffer, this.#length);
  }

  #cut(): LineChunk {
    const bytes = this.#buffer.subarray(0, this.#lineStart);
    if (this.#firstLine === 1) refuseUtf16(bytes);
    const chunk = { bytes, firstLine: this.#firstLine, lineCount: this.#lineCount };
    this.#moveToNewBuffer(this.#lineStart, CHUNK_BYTES);
    this.#firstLine += this.#lineCount;
    this.#lineCount = 0;
    return chunk;
  }

  /** Keeps the bytes from `start` on, in a buffer with room for twice `bytes`. */
  #moveToNewBuffer(start: number, bytes: number): void {
    const buffer = Buffer.allocUnsafeSlow(2 * bytes);
    this.#length = this.#buffer.copy(buffer, 0, start, this.#length);
    this.#lineStart -= start;
    this.#buffer = buffer;
  }
}

/** Otherwise every line would be rejected, each for a reason that hides this one. */
function refuseUtf16([first, second]: Uint8Array): void {
  if ((first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff)) {
    throw new EngineError('invalid-argument', 'The input is UTF-16. JSON Lines must be UTF-8.');
  }
}
