/** A stream can be sent only once. The others can be sent again. */
export type Body = string | Uint8Array | Blob | AsyncIterable<Uint8Array | string>;

export interface HttpRequest {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** Below the server's URL, with the parameters, and already encoded. */
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: Body;
  readonly signal: AbortSignal;
}

export interface HttpAnswer {
  readonly status: number;
  readonly text: string;
  header(name: string): string | undefined;
}

/** Makes one request. It rejects with `NotSent` if it knows that the server saw nothing of it. */
export type Transport = (request: HttpRequest) => Promise<HttpAnswer>;

export class NotSent extends Error {
  constructor(cause: Error) {
    super(cause.message, { cause });
  }
}

export const isStream = (body: Body | undefined): body is AsyncIterable<Uint8Array | string> =>
  typeof body === 'object' && Symbol.asyncIterator in body;
