import { setMaxListeners } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { ApiError } from '@skerry/api/errors';
import { Hold, type Load, silentClient } from '../load.js';

/** How many looks fit in the time for which a client may be silent. */
export const LOOKS_IN_TIMEOUT = 4;

const bySocket = new WeakMap<Socket, HttpConnection>();

/** Undefined for a request that no `Listener` took. */
export const connectionOf = ({ socket }: IncomingMessage): HttpConnection | undefined => bySocket.get(socket);

/** What is kept for a client of HTTP. It is made once for the connection, so that a request pays for none of it. */
export class HttpConnection {
  /** The latest, until it has been read to its end. */
  request?: IncomingMessage;
  private readonly body: Hold;
  private readonly answers: Hold;
  private unsentBytes = 0;
  /** Admitted and not yet answered. A client may send several without waiting. */
  private running = 0;
  private gone?: AbortController;
  private bytesRead = 0;
  private silentLooks = 0;
  private isTimingWrite = false;

  constructor(
    private readonly socket: Socket,
    private readonly load: Load,
    /** Set if the server had all the connections that it may have when this one came. */
    readonly refusal?: ApiError,
  ) {
    this.body = new Hold(load);
    this.answers = new Hold(load);
    bySocket.set(socket, this);
    socket.once('close', () => {
      // Node closes no answer that was still waiting for its turn.
      this.release(this.running);
      this.abort();
    });
  }

  /** Aborts when the client has gone. HTTP/1 has no other way to give up a request. */
  get signal(): AbortSignal {
    if (!this.gone) {
      this.gone = new AbortController();
      setMaxListeners(0, this.gone.signal);
      if (this.socket.destroyed) this.abort();
    }
    return this.gone.signal;
  }

  /** Counts a request until `response` has been sent. Fails with `overloaded`. */
  admit(response: ServerResponse): void {
    if (this.refusal) throw this.refusal;
    if (this.socket.destroyed) this.signal.throwIfAborted();
    this.load.requests.take();
    this.running++;
    response.on('close', this.releaseOne);
  }

  /** Counts an answer until it has been sent. Fails with `overloaded`. */
  holdAnswer(bytes: number): void {
    if (this.running === 0) return;
    this.answers.set(this.unsentBytes + bytes);
    this.unsentBytes += bytes;
  }

  /** Counts what is kept of a body, until the request is answered. Fails with `overloaded`. */
  holdBody(bytes: number, share?: number): void {
    if (this.running > 0) this.body.set(bytes, share);
  }

  /** Gives up on a client that has stopped sending its body, or reading its answer. */
  look(timeoutMs: number): void {
    const { socket, request } = this;
    // Only Node can see a write get on, and its server destroys a socket that times out. An idle one is timed already.
    const isWriting = socket.writableLength > 0;
    if (isWriting ? !socket.timeout : this.isTimingWrite && socket.timeout === timeoutMs) {
      socket.setTimeout(isWriting ? timeoutMs : 0);
    }
    this.isTimingWrite = isWriting;

    if (request?.complete) this.request = undefined;
    // While there is something to read, it is the server that is slow.
    const isAwaited = request?.complete === false && request.readableLength === 0;
    this.silentLooks = isAwaited && socket.bytesRead === this.bytesRead ? this.silentLooks + 1 : 0;
    this.bytesRead = socket.bytesRead;
    if (this.silentLooks < LOOKS_IN_TIMEOUT) return;
    // Whoever reads the body gets one look's time in which to answer.
    if (this.silentLooks > LOOKS_IN_TIMEOUT || !request?.listenerCount('error')) socket.destroy();
    else request.emit('error', silentClient(timeoutMs));
  }

  private readonly releaseOne = (): void => this.release(Math.min(1, this.running));

  private release(requests: number): void {
    this.load.requests.release(requests);
    this.running -= requests;
    if (this.running > 0) return;
    this.unsentBytes = 0;
    this.answers.set(0);
    this.body.set(0);
  }

  private abort(): void {
    this.gone?.abort(new ApiError('cancelled', 'The caller left.'));
  }
}
