// The framing of the binary port, for both its ends.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { ApiError } from '@skerry/api';
import { ByteReader } from './byte-reader.js';

export const MAGIC = 0x03414f5c;
export const MAX_COMMAND_BYTES = 128;
/** Comes before the real command, with a key on a line. */
export const KEY_COMMAND = 'authorization';
export const FOLLOW_COMMAND = 'followPrimary';

const SUCCESS = 0;
const FAILURE = 1;
const FRAME_HEADER_BYTES = 5;

export function uint32(value: number, isLittleEndian = false): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return isLittleEndian ? bytes.reverse() : bytes;
}

/** One connection. The other end may be silent, or not read, only for `timeoutMs` at a time. */
export class Wire {
  readonly input: ByteReader;
  isLittleEndian = false;
  /** Is told how long each piece of the input was waited for. If it throws, so does the read. */
  onWaited: ((ms: number) => void) | undefined;

  constructor(
    readonly socket: Socket,
    private readonly timeoutMs: number,
  ) {
    // A failure comes out of the next read or write.
    socket.on('error', () => undefined);
    this.input = new ByteReader(this.#received());
  }

  async write(bytes: Uint8Array | string): Promise<void> {
    const { socket } = this;
    await this.#inTime(
      new Promise<void>((resolve, reject) =>
        socket.write(bytes, (error) => (error ? reject(socket.errored ?? error) : resolve())),
      ),
    );
  }

  /** The name's length is a vInt, which is one byte for each of the names that this end sends. */
  writeCommand(name: string, line: string): Promise<void> {
    return this.write(`${String.fromCharCode(name.length)}${name}${line}\n`);
  }

  writeFrame(payload: string, isSuccess = true): Promise<void> {
    const bytes = Buffer.from(payload);
    return this.write(
      Buffer.concat([Buffer.of(isSuccess ? SUCCESS : FAILURE), uint32(bytes.length, this.isLittleEndian), bytes]),
    );
  }

  /** Throws the text of an error frame. */
  async readFrame(maxBytes: number): Promise<string> {
    const header = await this.input.bytes(FRAME_HEADER_BYTES, 'the answer');
    const length = header.readUInt32BE(1);
    if (header[0]! > FAILURE || length > maxBytes) throw new Error("it does not answer as skerry's binary port does");
    const text = (await this.input.bytes(length, 'the answer')).toString();
    if (header[0] === FAILURE) throw new Error(text);
    return text;
  }

  /** Closing with input unread would reset the connection, and a client that is still sending would lose the answer. */
  async finish(): Promise<void> {
    const cutOff = setTimeout(() => this.socket.destroy(), this.timeoutMs).unref();
    this.socket.end();
    const discard = (): void => {
      while (this.socket.read() !== null);
    };
    this.socket.on('readable', discard);
    discard();
    if (!this.socket.closed) await once(this.socket, 'close').catch(() => undefined);
    clearTimeout(cutOff);
  }

  async *#received(): AsyncGenerator<Buffer> {
    const pieces = this.socket.iterator({ destroyOnReturn: false }) as AsyncIterator<Buffer, undefined>;
    for (;;) {
      const began = performance.now();
      const { done, value } = await this.#inTime(pieces.next());
      if (done) return;
      this.onWaited?.(performance.now() - began);
      yield value;
    }
  }

  #inTime<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const stalled = () =>
        new ApiError('client-timeout', `the other end did nothing for ${this.timeoutMs} ms (--client-timeout-ms)`);
      const timer = setTimeout(() => reject(stalled()), this.timeoutMs);
      void work
        .then(resolve, (error: Error) => reject(new ApiError('cancelled', `the connection failed: ${error.message}`)))
        .finally(() => clearTimeout(timer));
    });
  }
}
