import { once } from 'node:events';
import { type ClientHttp2Stream, connect as connectHttp2 } from 'node:http2';
import { connect, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** A client that sends and reads only what it is told to. It closes when the test ends. */
export class RawClient {
  readonly socket: Socket;
  /** Resolves with all that was read. */
  readonly closed: Promise<string>;
  received = '';

  /** `address` is a URL or `host:port`. */
  constructor(address: string) {
    const { hostname, port } = new URL(address.includes('://') ? address : `http://${address}`);
    this.socket = connect(Number(port), hostname).on('error', () => {});
    this.socket.setEncoding('latin1').on('data', (text) => (this.received += text));
    this.closed = new Promise((resolve) => this.socket.once('close', () => resolve(this.received)));
    onTestFinished(() => void this.socket.destroy());
  }

  /** Says that the body has `length` bytes, and sends `body`, which may be fewer. */
  request(method: string, path: string, body: string | Buffer = '', length = Buffer.byteLength(body)): this {
    this.socket.write(`${method} ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${length}\r\n\r\n`);
    this.socket.write(body);
    return this;
  }

  /** Waits until what was read matches, and fails if the connection closes first. */
  async read(pattern: RegExp): Promise<string> {
    while (!pattern.test(this.received)) {
      if (this.socket.destroyed) throw new Error(`Closed before ${pattern}, after: ${this.received.slice(0, 500)}`);
      await Promise.race([once(this.socket, 'data'), this.closed]);
    }
    return this.received;
  }
}

/** A gRPC message's first five bytes. */
export function messagePrefix(length: number, isCompressed = false): Buffer {
  const prefix = Buffer.of(Number(isCompressed), 0, 0, 0, 0);
  prefix.writeUInt32BE(length, 1);
  return prefix;
}

interface RawCall {
  readonly stream: ClientHttp2Stream;
  /** Of a call that gives no message. */
  readonly status: Promise<{ code: number; ownCode: unknown; details: string }>;
}

/** A gRPC call on a connection of its own, whose bytes are the caller's to send. `path` is `package.Service/Method`. */
export function rawCall(address: string, path: string, headers: Record<string, string> = {}): RawCall {
  const session = connectHttp2(`http://${address}`).on('error', () => {});
  onTestFinished(() => session.destroy());
  const usual = { ':method': 'POST', ':path': `/${path}`, 'content-type': 'application/grpc', te: 'trailers' };
  const stream = session.request({ ...usual, ...headers }).on('error', () => {});
  const status: RawCall['status'] = new Promise((resolve) => {
    const take = (got: Record<string, unknown>) => {
      const details = decodeURIComponent(String(got['grpc-message']));
      if ('grpc-status' in got)
        resolve({ code: Number(got['grpc-status']), ownCode: got['skerry-error-code'], details });
    };
    stream.on('response', take).on('trailers', take);
  });
  return { stream, status };
}
