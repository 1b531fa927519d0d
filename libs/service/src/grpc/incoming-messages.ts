import { ApiError } from '@skerry/api';
import { type Hold, keptOfStream, shareOfStream } from '../load.js';
import type { GrpcMethod } from './grpc-routes.js';

/** A byte that says whether the message is compressed, and its length. */
const PREFIX_BYTES = 5;
/** Deflate can do no better. */
const MAX_COMPRESSION = 1032;

/** Follows the framing of a call's messages, so that one is refused by its length, before it is in memory. */
export class IncomingMessages {
  private prefix: Buffer = Buffer.alloc(0);
  private bytesLeft = 0;
  /** The most that each message which has not been read may take. */
  private readonly unread: number[] = [];
  private unreadBytes = 0;
  private readBytes = 0;

  constructor(
    private readonly limit: GrpcMethod['limit'],
    private readonly hold: Hold,
  ) {}

  /** Takes what comes off the wire. Fails with `too-large` or `overloaded`. */
  arrive(bytes: Buffer): void {
    for (let at = 0; at < bytes.length;) {
      const wanted = this.bytesLeft || PREFIX_BYTES - this.prefix.length;
      const piece = bytes.subarray(at, at + wanted);
      at += piece.length;
      if (this.bytesLeft > 0) this.bytesLeft -= piece.length;
      else if ((this.prefix = Buffer.concat([this.prefix, piece])).length === PREFIX_BYTES) this.begin();
    }
  }

  /** The oldest message has been handed on, and had this length. */
  read(length: number): void {
    this.unreadBytes -= this.unread.shift() ?? 0;
    this.readBytes = Math.max(keptOfStream(this.readBytes + length), length);
    this.count();
  }

  private begin(): void {
    const { bytes, flag } = this.limit;
    const length = this.prefix.readUInt32BE(1);
    if (length > bytes) throw new ApiError('too-large', `The message is over ${bytes} bytes (${flag}).`);
    const most = this.prefix[0] === 1 ? Math.min(length * MAX_COMPRESSION, bytes) : length;
    this.prefix = Buffer.alloc(0);
    this.bytesLeft = length;
    this.unread.push(most);
    this.unreadBytes += most;
    this.count();
  }

  private count(): void {
    this.hold.set(this.readBytes + this.unreadBytes, shareOfStream(this.readBytes));
  }
}
