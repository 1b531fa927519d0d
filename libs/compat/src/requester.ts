import { type Caller, callerOf, connectionOf } from '@skerry/service';
import type { FastifyRequest } from 'fastify';

/** Whom an answer is being made for. */
export interface Requester {
  readonly caller: Caller;
  /** Counts what is in memory for the answer now against `--max-buffer-bytes`. Fails with `overloaded`. */
  readonly hold: (bytes: number) => void;
}

export function requesterOf(request: FastifyRequest): Requester {
  return { caller: callerOf(request), hold: (bytes) => connectionOf(request.raw)?.holdBody(bytes) };
}
