import { randomUUID } from 'node:crypto';
import { once, setMaxListeners } from 'node:events';
import type { ServerHttp2Stream } from 'node:http2';
import { Metadata, status } from '@grpc/grpc-js';
import { ApiError, BrokenWrite, problemOf } from '@skerry/api';
import type { Logger } from 'pino';
import type { Histogram } from 'prom-client';
import type { AccessPolicy } from '../access-policy.js';
import { Hold, type Load, silentClient, type Slots, slowClient } from '../load.js';
import { type ByteStream, confineCall } from './call-internals.js';
import type { GrpcCaller, GrpcRoute } from './grpc-routes.js';
import { REQUEST_ID, statusOf } from './grpc-status.js';
import { IncomingMessages } from './incoming-messages.js';
import type { Method } from './protos.js';

export interface CallContext {
  readonly policy: AccessPolicy;
  readonly durations: Histogram<'method' | 'code'>;
  readonly log: Logger;
  readonly load: Load;
  /** Calls that need no key are counted apart, so that they cannot use up the room of those that have one. */
  readonly publicCalls: Slots;
  readonly clientTimeoutMs: number;
}

/** grpc-js ends a call at its deadline by a timer, which may fire a moment before the clock agrees. */
const DEADLINE_SLACK_MS = 50;
const LINGER_MS = 5000;

/** One call, from the check of its key to its status. */
export class GrpcCall {
  private readonly caller: GrpcCaller;
  private readonly gone = new AbortController();
  private readonly wire: ServerHttp2Stream;
  private readonly requestHold: Hold;
  private readonly answerHold: Hold;
  private readonly incoming: IncomingMessages;
  private isAwaitingMessage = false;
  /** How long the caller has been waited for in all. */
  private awaitedMs = 0;
  private isSlowStream = false;
  private hasStatus = false;

  constructor(
    private readonly stream: ByteStream,
    private readonly route: GrpcRoute,
    private readonly method: Method,
    private readonly context: CallContext,
  ) {
    const deadline = Number(stream.getDeadline());
    const { gone } = this;
    // A search waits for any number of peers at once.
    setMaxListeners(0, gone.signal);
    stream.once('cancelled', () => {
      if (stream.writableEnded) return;
      const isLate = Date.now() > deadline - DEADLINE_SLACK_MS;
      gone.abort(
        isLate ? new ApiError('timeout', 'The deadline passed.') : new ApiError('cancelled', 'The caller left.'),
      );
    });
    this.caller = { requestId: this.header(REQUEST_ID) ?? randomUUID(), deadline, signal: gone.signal };

    this.requestHold = new Hold(context.load);
    this.answerHold = new Hold(context.load);
    this.incoming = new IncomingMessages(route.limit, this.requestHold);
    this.wire = confineCall(stream, route.limit.bytes);
    this.wire.prependListener('data', (bytes: Buffer) => this.receive(bytes));
    this.wire.on('timeout', () => this.onSilence()).setTimeout(context.clientTimeoutMs);
    this.wire.once('close', () => this.answerHold.set(0));
  }

  /** Never rejects. */
  async answer(): Promise<void> {
    const { policy, durations, log, load, publicCalls } = this.context;
    const { stream, route, caller } = this;
    const { requestId, signal } = caller;
    const started = performance.now();
    let outcome = { code: status.OK, metadata: new Metadata() };
    try {
      // Before any message is read. A page gets here only over TLS, where no name of its own will do for this host.
      policy.check(route.access, { authorization: this.header('authorization'), origin: this.header('origin') });
      const slots = route.access === 'public' ? publicCalls : load.requests;
      slots.take();
      await route.run(this.requests(), (message) => this.send(message), caller).finally(() => slots.release());
    } catch (err) {
      const problem = problemOf(signal.aborted && !(err instanceof BrokenWrite) ? signal.reason : err);
      if (problem.status === 500) log.error({ err, requestId }, `${route.name} failed.`);
      outcome = statusOf(problem);
    }
    outcome.metadata.set(REQUEST_ID, requestId);
    if (outcome.code === status.OK) stream.end(outcome.metadata);
    else stream.emit('error', outcome);
    this.hasStatus = true;
    this.requestHold.set(0);
    if (this.isSlowStream) load.slowStreams.release();
    // A caller who has its status and does not end its own side is not waited for as long.
    if (!this.wire.destroyed && stream.writableLength === 0) this.wire.setTimeout(LINGER_MS);

    const ms = performance.now() - started;
    const code = status[outcome.code];
    durations.observe({ method: route.name, code }, ms / 1000);
    log.debug({ requestId, code, ms }, '%s answered %s.', route.name, code);
  }

  private header(name: string): string | undefined {
    return this.stream.metadata.get(name)[0]?.toString();
  }

  private async *requests(): AsyncIterable<object> {
    const { stream } = this;
    const { signal } = this.caller;
    stream.once('end', () => stream.emit('readable'));
    for (signal.throwIfAborted(); !stream.readableEnded; signal.throwIfAborted()) {
      const bytes = stream.read() as Buffer | null;
      if (bytes) {
        this.incoming.read(bytes.length);
        yield this.decode(bytes);
        continue;
      }
      this.isAwaitingMessage = true;
      if (!this.wire.destroyed) this.wire.setTimeout(this.context.clientTimeoutMs);
      const since = performance.now();
      const patience = Math.max(1, this.context.clientTimeoutMs - this.awaitedMs);
      const timer = this.isSlowStream ? undefined : setTimeout(() => this.onSlowness(), patience).unref();
      // The reason for an abort is thrown above.
      await once(stream, 'readable', { signal }).catch(() => {});
      clearTimeout(timer);
      this.awaitedMs += performance.now() - since;
      this.isAwaitingMessage = false;
    }
  }

  /** Sees the bytes before grpc-js does. */
  private receive(bytes: Buffer): void {
    // A caller that does not read can keep the status from being sent, and until then grpc-js would buffer anything.
    if (this.hasStatus) return this.dropInput();
    try {
      this.incoming.arrive(bytes);
    } catch (error) {
      this.dropInput();
      this.gone.abort(error);
    }
  }

  private dropInput(): void {
    this.wire.removeAllListeners('data');
  }

  private onSlowness(): void {
    const { load, clientTimeoutMs } = this.context;
    const isStream = this.method.requestStream;
    // One that needs no key has none of the places that this guards.
    if (this.hasStatus || (isStream && this.route.access === 'public')) return;
    this.isSlowStream = isStream && load.slowStreams.tryTake();
    if (!this.isSlowStream) this.gone.abort(slowClient(clientTimeoutMs, isStream));
  }

  private onSilence(): void {
    const { clientTimeoutMs } = this.context;
    // A status would have to wait behind the messages that the caller does not read.
    if (this.hasStatus || this.stream.writableLength > 0) this.wire.destroy();
    else if (this.isAwaitingMessage) this.gone.abort(silentClient(clientTimeoutMs));
    else this.wire.setTimeout(clientTimeoutMs);
  }

  private decode(bytes: Buffer): object {
    try {
      return this.method.requestDeserialize(bytes);
    } catch (error) {
      throw new ApiError(
        'invalid-request',
        `The message is not one for ${this.route.name}: ${(error as Error).message}.`,
      );
    }
  }

  private async send(message: object): Promise<void> {
    const { signal } = this.caller;
    signal.throwIfAborted();
    const bytes = this.method.responseSerialize(message);
    // A write has happened by now, so its answer is not refused.
    if (this.route.access === 'read' && !this.wire.destroyed) this.answerHold.set(bytes.length);
    if (!this.stream.write(bytes)) await once(this.stream, 'drain', { signal });
  }
}
