import { once } from 'node:events';
import { createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import { listenOnLoopback } from '../../tools/test-servers/ports.js';

/** What to do with one request. `forward` passes it to the server, and gives the answer without passing that on. */
export type Fault = (reply: ServerResponse, forward: () => Promise<IncomingMessage>) => unknown;

export const pass: Fault = async (reply, forward) => {
  const answer = await forward();
  answer.pipe(reply.writeHead(answer.statusCode, answer.headers));
};

/** The server does the work, and the caller never hears. */
export const loseAnswer: Fault = async (reply, forward) => {
  await once((await forward()).resume(), 'end');
  reply.destroy();
};

export const stall: Fault = () => {};

/** A gateway's own error page. */
export const gatewayError =
  (status: number): Fault =>
  (reply) =>
    reply.writeHead(status, { 'content-type': 'text/html' }).end('<h1>No server</h1>');

export const refuse =
  (problem: { status: number; code: string; accepted?: number }, headers = {}): Fault =>
  (reply) =>
    reply
      .writeHead(problem.status, { 'content-type': 'application/problem+json', ...headers })
      .end(JSON.stringify({ detail: 'Refused.', ...problem }));

/** Stands before a real server, and does to each request what the test has planned. With no plan, it passes it on. */
export class FaultyProxy {
  url = '';
  /** The paths of the requests since the last plan. */
  seen: string[] = [];
  #faults: Fault[] = [];
  /** It closes no idle connection, as a request could be on its way over that one. */
  readonly #server = createServer({ keepAliveTimeout: 0 });

  static async to(url: string): Promise<FaultyProxy> {
    const proxy = new FaultyProxy();
    proxy.#server.on('request', (asked, reply) => {
      const { method, url: path, headers } = asked;
      const forward = () =>
        new Promise<IncomingMessage>((resolve) => {
          const onward = request(url, { method, path, headers }, resolve).on('error', () => reply.destroy());
          asked.on('error', () => onward.destroy()).pipe(onward);
        });
      proxy.seen.push(path);
      (proxy.#faults.shift() ?? pass)(reply, forward);
    });
    proxy.url = `http://127.0.0.1:${await listenOnLoopback(proxy.#server)}`;
    return proxy;
  }

  plan(...faults: Fault[]): void {
    this.#faults = faults;
    this.seen = [];
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }
}
