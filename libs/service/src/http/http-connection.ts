import { setMaxListeners } from 'node:events';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { ApiError } from '@skerry/api/errors';
import { Hold, type Load, silentClient, slowClient } from '../load.js';

/** How many looks fit in the time for which a client may be silent. */
export const LOOKS_IN_TIMEOUT = 4;

interface Arrival {
  readonly request: IncomingMessage;
  /** Looks that found the server waiting for the client. */
  awaitedLooks: number;
  /** The latest of those, with no byte between them. */
  silentLooks: number;
  isSlowStream: boolean;
  isGivenUp: boolean;
}

const streams = new WeakSet<IncomingMessage>();

/** Lets a body take longer than `--client-timeout-ms` in all, while there is room for such. */
export const allowStreaming = (request: IncomingMessage): void => void streams.add(request);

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
  /** Handlers that have not ended, whether or not their client is still there. */
  private working = 0;
  /** Taken from `--max-requests`. */
  private places = 0;
  /** How the body that is arriving has fared. */
  private arrival?: Arrival;
  private gone?: AbortController;
  private bytesRead = 0;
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
      this.running = 0;
      this.settle();
      this.endArrival();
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
    this.places++;
    this.running++;
    response.on('close', this.releaseOne);
  }

  /** Keeps an admitted request's place, and its body's room, for work that goes on if the client leaves. */
  keepDuring(work: Promise<unknown>): void {
    const end = (): void => {
      this.working--;
      this.settle();
    };
    this.working++;
    this.settle();
    work.then(end, end);
  }

  /** Counts an answer until it has been sent. Fails with `overloaded`. */
  holdAnswer(bytes: number): void {
    if (this.running === 0) return;
    this.answers.set(this.unsentBytes + bytes);
    this.unsentBytes += bytes;
  }

  /** Counts what is kept of a body, until the request is answered. Fails with `overloaded`. */
  holdBody(bytes: number, share?: number): void {
    if (this.places > 0) this.body.set(bytes, share);
  }

  /** Gives up on a client that is too slow with its body, or has stopped reading its answer. */
  look(timeoutMs: number): void {
    const { socket, request } = this;
    // Only Node can see a write get on, and its server destroys a socket that times out. An idle one is timed already.
    const isWriting = socket.writableLength > 0;
    if (isWriting ? !socket.timeout : this.isTimingWrite && socket.timeout === timeoutMs) {
      socket.setTimeout(isWriting ? timeoutMs : 0);
    }
    this.isTimingWrite = isWriting;

    if (request?.complete) this.request = undefined;
    if (this.arrival?.request !== this.request) this.endArrival();
    if (this.request && !socket.destroyed) this.lookAtBody(this.request, timeoutMs);
    this.bytesRead = socket.bytesRead;
  }

  private lookAtBody(request: IncomingMessage, timeoutMs: number): void {
    this.arrival ??= { request, awaitedLooks: 0, silentLooks: 0, isSlowStream: false, isGivenUp: false };
    const { socket, arrival } = this;
    if (arrival.isGivenUp) return void socket.destroy();
    // While there is something to read, it is the server that is slow.
    const isAwaited = request.readableLength === 0;
    if (isAwaited) arrival.awaitedLooks++;
    arrival.silentLooks = isAwaited && socket.bytesRead === this.bytesRead ? arrival.silentLooks + 1 : 0;

    const isSilent = arrival.silentLooks >= LOOKS_IN_TIMEOUT;
    if (!isSilent) {
      // The first look may have come just after the request.
      if (arrival.awaitedLooks <= LOOKS_IN_TIMEOUT) return;
      arrival.isSlowStream ||= streams.has(request) && this.load.slowStreams.tryTake();
      if (arrival.isSlowStream) return;
    }
    // Whoever reads the body gets one look's time in which to answer.
    arrival.isGivenUp = true;
    if (!request.listenerCount('error')) socket.destroy();
    else request.emit('error', isSilent ? silentClient(timeoutMs) : slowClient(timeoutMs, streams.has(request)));
  }

  private endArrival(): void {
    if (this.arrival?.isSlowStream) this.load.slowStreams.release();
    this.arrival = undefined;
  }

  private readonly releaseOne = (): void => {
    if (this.running > 0) this.running--;
    this.settle();
  };

  private settle(): void {
    const places = Math.max(this.running, this.working);
    this.load.requests.release(this.places - places);
    this.places = places;
    if (places === 0) this.body.set(0);
    if (this.running > 0) return;
    this.unsentBytes = 0;
    this.answers.set(0);
  }

  private abort(): void {
    this.gone?.abort(new ApiError('cancelled', 'The caller left.'));
  }
}
