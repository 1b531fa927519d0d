import { once } from 'node:events';
import { createServer, request, type IncomingMessage, type ServerResponse } from 'node:http';
import { randomUUID } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import type { S3Server } from '../../../../tools/test-servers/index.js';
import type { S3Options } from '../objects/s3-client.js';
import { S3Store } from '../objects/s3-store.js';

export interface Answer {
  readonly status: number;
  readonly headers?: IncomingMessage['headers'];
  readonly body?: Uint8Array | string;
}

/** Stands in for the network. With no answer, the caller is left waiting unless the fault ends `response` itself. */
export type Fault = (forward: () => Promise<Required<Answer>>, response: ServerResponse) => Promise<Answer | void>;

export const newStoreUrl = () => `s3://skerry-tests/${randomUUID()}`;

export function openS3(server: S3Server, url = newStoreUrl(), options: S3Options = {}): Promise<S3Store> {
  return S3Store.open(url, { ...server, region: 'us-east-1', ...options });
}

export const refusal = (status: number, code: string): Answer => ({
  status,
  body: `<Error><Code>${code}</Code><Message>Refused by the test.</Message></Error>`,
});

/** A way to a real S3 server on which a test can hold, lose and change answers. It closes with the test. */
export class S3Proxy {
  /** As `PUT /bucket/key?query`. */
  readonly requests: { line: string; headers: IncomingMessage['headers'] }[] = [];
  readonly #faults: { pattern: RegExp; fault: Fault; times: number }[] = [];

  private constructor(readonly server: S3Server) {}

  static async to({ endpoint, credentials }: S3Server): Promise<S3Proxy> {
    const listener = createServer();
    await once(listener.listen(0, '127.0.0.1'), 'listening');
    const proxy = new S3Proxy({
      endpoint: `http://127.0.0.1:${(listener.address() as AddressInfo).port}`,
      credentials,
    });
    listener.on('request', (incoming, response) => proxy.#serve(endpoint, incoming, response));
    onTestFinished(() => void listener.close().closeAllConnections());
    return proxy;
  }

  /** Applies to the next requests whose line matches. */
  inject(pattern: RegExp, fault: Fault, times = 1): void {
    this.#faults.push({ pattern, fault, times });
  }

  /** Holds the next such request back, until `resume`. */
  stall(pattern: RegExp): { reached: Promise<void>; resume: () => void } {
    let resume = () => {};
    const resumed = new Promise<void>((resolve) => (resume = resolve));
    const reached = new Promise<void>((resolve) =>
      this.inject(pattern, (forward) => (resolve(), resumed.then(forward))),
    );
    return { reached, resume };
  }

  count(pattern: RegExp): number {
    return this.requests.filter(({ line }) => pattern.test(line)).length;
  }

  async #serve(endpoint: string, incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, url, headers } = incoming;
    const line = `${method} ${url}`;
    this.requests.push({ line, headers });
    const body = await buffer(incoming);
    const forward = async () => {
      const [answer] = await once(request(endpoint + url, { method, headers }).end(body), 'response');
      return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
    };
    const planned = this.#faults.find(({ pattern, times }) => times > 0 && pattern.test(line));
    if (planned) planned.times--;
    const answer = await (planned ? planned.fault(forward, response) : forward());
    if (answer) response.writeHead(answer.status, answer.headers).end(answer.body);
  }
}
