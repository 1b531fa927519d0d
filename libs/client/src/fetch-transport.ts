import { SkerryError } from './error.js';
import { type Body, isStream, NotSent, type Transport } from './transport.js';

/** How Node's `fetch` says that it did not connect. A browser's does not say. */
const NOT_CONNECTED = new Set<unknown>(['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT']);

/** A URL takes these for steps, however they are encoded: deleting the document `..` would be about its index. */
const DOT_SEGMENT = /\/(%2E){1,2}(\/|\?|$)/;

function streamOf(chunks: AsyncIterable<Uint8Array | string>): ReadableStream<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const next = await iterator.next();
      if (next.done) controller.close();
      else controller.enqueue(typeof next.value === 'string' ? new TextEncoder().encode(next.value) : next.value);
    },
    cancel: async () => void (await iterator.return?.()),
  });
}

const bodyOptions = (body: Body | undefined): RequestInit =>
  isStream(body) ? { body: streamOf(body), duplex: 'half' } : { body };

export function fetchTransport(base: string, send: typeof fetch): Transport {
  return async ({ method, path, headers, body, signal }) => {
    if (DOT_SEGMENT.test(path)) {
      throw new SkerryError('invalid-argument', 'A name or an id that is "." or ".." cannot be sent with fetch.');
    }
    try {
      const response = await send(base + path, { method, headers, signal, redirect: 'manual', ...bodyOptions(body) });
      const header = (name: string) => response.headers.get(name) ?? undefined;
      return { status: response.status, text: await response.text(), header };
    } catch (error) {
      const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
      throw cause instanceof Error && 'code' in cause && NOT_CONNECTED.has(cause.code) ? new NotSent(cause) : cause;
    }
  };
}
