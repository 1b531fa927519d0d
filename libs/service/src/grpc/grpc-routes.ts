import type { Access } from '../access-policy.js';
import type { Caller } from '../caller.js';

export interface GrpcMethod {
  /** Such as `skerry.v1.SearchService/Search`. */
  readonly name: string;
  readonly access: Access;
  /** The largest request message, and the flag that sets it. */
  readonly limit: { readonly bytes: number; readonly flag: string };
}

export const PUBLIC_MESSAGE_LIMIT = { bytes: 16 * 1024, flag: 'the limit for calls that need no key' };

export interface GrpcCaller extends Caller {
  readonly signal: AbortSignal;
}

/** Resolves when the caller is ready for more, and rejects if it has gone. */
export type Send = (message: object) => Promise<void>;

export interface GrpcRoute extends GrpcMethod {
  /** On the wire every call is a stream each way. Messages are as proto-loader reads them, less their unset fields. */
  run(requests: AsyncIterable<object>, send: Send, caller: GrpcCaller): Promise<void>;
}

/** A request for which no message came reads as the empty message, which each method refuses in its own words. */
async function only<Request>(requests: AsyncIterable<object>): Promise<Request> {
  for await (const request of requests) return request as Request;
  return {} as Request;
}

/** The gRPC methods of this process. A service adds its own as it starts, and needs no gRPC library to do so. */
export class GrpcRoutes {
  readonly all: GrpcRoute[] = [];

  unary<Request>(method: GrpcMethod, answer: (request: Request, caller: GrpcCaller) => object | Promise<object>): void {
    this.serverStream<Request>(method, async (request, send, caller) => send(await answer(request, caller)));
  }

  serverStream<Request>(
    method: GrpcMethod,
    answer: (request: Request, send: Send, caller: GrpcCaller) => Promise<void>,
  ): void {
    this.all.push({ ...method, run: async (requests, send, caller) => answer(await only(requests), send, caller) });
  }

  clientStream<Request>(
    method: GrpcMethod,
    answer: (requests: AsyncIterable<Request>, caller: GrpcCaller) => Promise<object>,
  ): void {
    this.all.push({
      ...method,
      run: async (requests, send, caller) => send(await answer(requests as AsyncIterable<Request>, caller)),
    });
  }
}
