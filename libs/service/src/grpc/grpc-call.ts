import { randomUUID } from 'node:crypto';
import { once, setMaxListeners } from 'node:events';
import { Metadata, type ServerDuplexStream, status } from '@grpc/grpc-js';
import { ApiError, problemOf } from '@skerry/api';
import type { Logger } from 'pino';
import type { Histogram } from 'prom-client';
import type { AccessPolicy } from '../access-policy.js';
import type { GrpcCaller, GrpcRoute } from './grpc-routes.js';
import { REQUEST_ID, statusOf } from './grpc-status.js';
import type { Method } from './protos.js';

export type ByteStream = ServerDuplexStream<Buffer, Buffer>;

export interface CallContext {
  readonly policy: AccessPolicy;
  readonly durations: Histogram<'method' | 'code'>;
  readonly log: Logger;
}

/** grpc-js ends a call at its deadline by a timer, which may fire a moment before the clock agrees. */
const DEADLINE_SLACK_MS = 50;

/** One call, from the check of its key to its status. */
export class GrpcCall {
  private readonly caller: GrpcCaller;

  constructor(
    private readonly stream: ByteStream,
    private readonly route: GrpcRoute,
    private readonly method: Method,
  ) {
    const deadline = Number(stream.getDeadline());
    const gone = new AbortController();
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
  }

  /** Never rejects. */
  async answer({ policy, durations, log }: CallContext): Promise<void> {
    const { stream, route, caller } = this;
    const { requestId, signal } = caller;
    const started = performance.now();
    let outcome = { code: status.OK, metadata: new Metadata() };
    try {
      // No web page can speak gRPC, so only the key is in question. It is checked before any message is read.
      policy.check(route.access, { authorization: this.header('authorization') });
      await route.run(this.requests(), (message) => this.send(message), caller);
    } catch (err) {
      const problem = problemOf(signal.aborted ? signal.reason : err);
      if (problem.status === 500) log.error({ err, requestId }, `${route.name} failed.`);
      outcome = statusOf(problem);
    }
    outcome.metadata.set(REQUEST_ID, requestId);
    if (outcome.code === status.OK) stream.end(outcome.metadata);
    else stream.emit('error', outcome);

    const ms = performance.now() - started;
    const code = status[outcome.code];
    durations.observe({ method: route.name, code }, ms / 1000);
    log.debug({ requestId, code, ms }, '%s answered %s.', route.name, code);
  }

  private header(name: string): string | undefined {
    return this.stream.metadata.get(name)[0]?.toString();
  }

  private async *requests(): AsyncIterable<object> {
    // The stream still has to carry the answer.
    for await (const bytes of this.stream.iterator({ destroyOnReturn: false })) yield this.decode(bytes as Buffer);
    this.caller.signal.throwIfAborted();
  }

  private decode(bytes: Buffer): object {
    const { limit } = this.route;
    if (limit && bytes.length > limit.bytes) {
      throw new ApiError('too-large', `The message is over ${limit.bytes} bytes (${limit.flag}).`);
    }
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
    if (!this.stream.write(this.method.responseSerialize(message))) await once(this.stream, 'drain', { signal });
  }
}
