// grpc-js has one limit on a message for a whole server, buffers sixteen messages each way, and times nothing. To do better
// takes what it keeps private. This is the only file that touches that, and e2e/limits.test.ts fails if it moves.
import type { ServerHttp2Stream } from 'node:http2';
import type { ServerDuplexStream } from '@grpc/grpc-js';

export type ByteStream = ServerDuplexStream<Buffer, Buffer>;

interface Internals {
  readonly call: { readonly stream: ServerHttp2Stream; maxReceiveMessageSize: number };
  readonly _readableState: { highWaterMark: number };
  readonly _writableState: { highWaterMark: number };
}

/** Makes the call buffer one message each way, and inflate none past `maxBytes`. Gives the HTTP/2 stream that carries it. */
export function confineCall(stream: ByteStream, maxBytes: number): ServerHttp2Stream {
  const { call, _readableState, _writableState } = stream as unknown as Internals;
  _readableState.highWaterMark = _writableState.highWaterMark = 1;
  call.maxReceiveMessageSize = maxBytes;
  return call.stream;
}
