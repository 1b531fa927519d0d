// Node's own `fetch` is slow to load, gives up on an answer after five minutes, which a large import may need, and
// does not tell whether a request was sent. Node's modules are not imported, so that a browser's bundler meets none.
import type { ClientRequest, IncomingMessage } from 'node:http';
import { type Body, type HttpAnswer, NotSent, type Transport } from './transport.js';

/** Or closed, so that an upload that is cut short lets go of its source. */
function untilDrained(request: ClientRequest): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      request.off('drain', done).off('close', done);
      resolve();
    };
    request.on('drain', done).on('close', done);
  });
}

async function upload(request: ClientRequest, body: Body | undefined): Promise<void> {
  if (body === undefined || typeof body === 'string' || body instanceof Uint8Array) return void request.end(body);
  for await (const chunk of Symbol.asyncIterator in body ? body : body.stream()) {
    if (request.destroyed) return;
    if (!request.write(chunk)) await untilDrained(request);
  }
  request.end();
}

async function answerOf(response: IncomingMessage): Promise<HttpAnswer> {
  let text = '';
  for await (const piece of response.setEncoding('utf8')) text += piece as string;
  return { status: response.statusCode ?? 0, text, header: (name) => response.headers[name]?.toString() };
}

/** Undefined where Node's modules are not to be had. */
export function nodeTransport(base: string, authorities?: string | readonly string[]): Transport | undefined {
  if (typeof globalThis.process?.getBuiltinModule !== 'function') return undefined;
  const url = new URL(base);
  const isSecure = url.protocol === 'https:';
  const http = isSecure ? process.getBuiltinModule('node:https') : process.getBuiltinModule('node:http');
  const ca = authorities === undefined ? undefined : [authorities].flat();
  const prefix = url.pathname.replace(/\/$/, '');

  return async ({ method, path, headers, body, signal }) => {
    const request = http.request(url, { method, headers, signal, ca, path: prefix + path });
    let isConnected = false;
    request.once('socket', (socket) => {
      if (request.reusedSocket) isConnected = true;
      else socket.once(isSecure ? 'secureConnect' : 'connect', () => (isConnected = true));
    });
    try {
      return await new Promise<HttpAnswer>((resolve, reject) => {
        request.on('error', (error) => reject(isConnected ? error : new NotSent(error)));
        request.on('response', (response) => resolve(answerOf(response)));
        upload(request, body).catch(reject);
      });
    } finally {
      // After an early refusal the rest of an upload is of no use, and a broken one must not look complete.
      if (!request.writableFinished) request.destroy(new Error('The upload was cut short.'));
    }
  };
}
