import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, mkdirSync } from 'node:fs';
import { type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { BenchError } from '../bench-error.js';
import { CORPUS_SCHEMA } from '../corpus-schema.js';
import { MAIN, peakBytesOf } from '../skerry-process.js';
import type { Task } from '../tasks.js';

const IDLE_POLL_MS = 100;

export const INDEX = 'corpus';
export const INDEX_PATH = `/v1/indexes/${INDEX}`;
export const SEARCH_PATH = `${INDEX_PATH}/search`;

export const searchUrl = ({ query }: Task): string => `${SEARCH_PATH}?q=${encodeURIComponent(query)}`;

/** `skerry serve` with its default settings, on an empty folder. */
export class ServeProcess {
  private constructor(
    private readonly child: ChildProcess,
    readonly url: string,
    readonly grpc: string,
  ) {}

  static async start(folder: string, signal: AbortSignal, flags: readonly string[] = []): Promise<ServeProcess> {
    const empty = join(folder, 'empty');
    mkdirSync(empty, { recursive: true });
    const settings = ['--data', join(folder, 'data'), '--port', '0', '--grpc-port', '0', '--log-format', 'json'];
    const child = spawn(process.execPath, [...process.execArgv, MAIN, 'serve', empty, ...settings, ...flags], {
      stdio: ['ignore', 'pipe', 'inherit'],
      signal,
    });
    for await (const line of createInterface(child.stdout)) {
      const { url, grpc } = JSON.parse(line) as { url?: string; grpc?: string };
      if (!url || !grpc) continue;
      child.stdout.resume();
      return new ServeProcess(child, url, grpc);
    }
    throw new BenchError('The server did not start.');
  }

  get peakBytes(): number {
    return peakBytesOf(this.child.pid!);
  }

  /** Gives the seconds from the first byte until every document is committed and searchable. */
  async import(corpus: string): Promise<number> {
    await this.call('PUT', INDEX_PATH, JSON.stringify(CORPUS_SCHEMA));
    const start = performance.now();
    await this.call('POST', `${INDEX_PATH}/documents?wait=true`, createReadStream(corpus, { highWaterMark: 1 << 20 }));
    return (performance.now() - start) / 1000;
  }

  /** Resolves once no merge is waiting or running. */
  async untilIdle(): Promise<void> {
    for (let jobs = 1; jobs > 0; await setTimeout(IDLE_POLL_MS)) {
      const { waiting, active } = JSON.parse(await this.call('GET', '/v1/jobs')) as { waiting: number; active: number };
      jobs = waiting + active;
    }
  }

  /** The longest time between two ticks of a 10 ms timer in the server, since this was last asked. */
  async longestTickMs(): Promise<number> {
    return Number(/^nodejs_eventloop_lag_max_seconds (.+)/m.exec(await this.call('GET', '/metrics'))?.[1]) * 1000;
  }

  /** Not by `fetch`, which would take a good part of the CPU that the server needs. */
  async call(method: string, path: string, body: string | NodeJS.ReadableStream = ''): Promise<string> {
    const type = typeof body === 'string' ? 'application/json' : 'application/x-ndjson';
    const sending = request(this.url + path, { method, headers: { 'content-type': type } });
    if (typeof body === 'string') sending.end(body);
    else body.pipe(sending);
    const [response] = (await once(sending, 'response')) as [IncomingMessage];
    const answer = await text(response);
    if (response.statusCode === 200) return answer;
    throw new BenchError(`${method} ${path} gave ${response.statusCode}: ${answer}`);
  }

  async stop(): Promise<void> {
    this.child.kill();
    await once(this.child, 'exit');
  }
}
