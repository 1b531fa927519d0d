import { setTimeout } from 'node:timers/promises';
import { Command, type CommandOptions, type Outcome } from './command.js';
import { Scratch } from './scratch.js';

export const SERVICES = ['ingest', 'indexer', 'searcher'] as const;

export type Service = (typeof SERVICES)[number];

export interface ServerOptions extends CommandOptions {
  /** Default: one empty folder for `serve`, and none for a service. */
  readonly folders?: readonly string[];
  /** Default: a temporary one, which goes when the server stops. */
  readonly data?: string;
  readonly flags?: readonly string[];
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  /** `text` parsed, if it is JSON. */
  readonly body: ReturnType<typeof JSON.parse>;
}

/** `skerry serve`, or one service of a cluster, on a free loopback port. */
export class Server {
  private constructor(
    readonly url: string,
    readonly command: Command,
    private readonly scratch: Scratch,
  ) {}

  /** Resolves once the first scan of the folders is committed. */
  static start({ folders, ...options }: ServerOptions = {}): Promise<Server> {
    const scratch = new Scratch();
    const withFolders = { ...options, folders: folders ?? [scratch.folder('empty')] };
    return Server.launch('serve', withFolders, scratch, /running at (https?:[\w./:]+)[^]*Ready: /);
  }

  /** Resolves once `/readyz` says so. */
  static async startService(service: Service, options: ServerOptions): Promise<Server> {
    const server = await Server.launch(service, options, new Scratch(), /running at (https?:[\w./:]+)/);
    while ((await server.call('GET', '/readyz')).status === 503) await setTimeout(50);
    return server;
  }

  /** `skerry compat NAME`. Resolves once it listens, or once its output matches `ready` after that. */
  static async startStandIn(
    name: string,
    args: readonly string[],
    { ready, ...options }: CommandOptions & { ready?: RegExp } = {},
  ): Promise<Server> {
    const scratch = new Scratch();
    // Whatever is kept by default in the user's data directory goes with the server.
    const env = { XDG_DATA_HOME: scratch.root, ...options.env };
    const command = new Command(['compat', name, ...args, '--port', '0'], { ...options, env });
    const server = await Server.watch(command, scratch, /running at (https?:[\w./:]+)/);
    if (ready) await command.printed(ready);
    return server;
  }

  private static launch(name: string, given: ServerOptions, scratch: Scratch, started: RegExp): Promise<Server> {
    const { folders = [], data, flags = [], ...options } = given;
    const places = [...folders, '--data', data ?? scratch.path('data')];
    const command = new Command([name, ...places, '--port', '0', ...flags], options);
    return Server.watch(command, scratch, started);
  }

  private static async watch(command: Command, scratch: Scratch, started: RegExp): Promise<Server> {
    const [, url] = await command.printed(started);
    return new Server(url, command, scratch);
  }

  /** The gRPC address, from the first lines of the log in either format. */
  get grpc(): string {
    return /grpc\W+([\d.]+:\d+)/i.exec(this.command.stdout)![1];
  }

  /** Sends `body` as JSON, unless it is already text or bytes. */
  async call(method: string, path: string, body?: unknown, headers: Record<string, string> = {}): Promise<Reply> {
    const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(this.url + path, {
      method,
      body: isRaw ? body : JSON.stringify(body),
      headers: { 'content-type': 'application/json', ...headers },
    });
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
  }

  /** Like `call` below `/v1/indexes/`, but gives only the body, and fails on a refusal. */
  async ok(method: string, path: string, body?: unknown, headers?: Record<string, string>): Promise<Reply['body']> {
    const reply = await this.call(method, `/v1/indexes/${path}`, body, headers);
    if (reply.status !== 200) throw new Error(`${method} ${path}: ${reply.status} ${reply.text}`);
    return reply.body;
  }

  /** The ids of the best matches, in rank order. */
  async ids(index: string, query: string): Promise<string[]> {
    const { hits } = await this.ok('POST', `${index}/search`, { query, limit: 100 });
    return hits.map((hit: { id: string }) => hit.id);
  }

  /** The sum of a metric's series whose labels hold this text. Undefined if there is none. */
  async metric(name: string, labels = '', headers?: Record<string, string>): Promise<number | undefined> {
    const lines = (await this.call('GET', '/metrics', undefined, headers)).text.split('\n');
    const series = lines.filter((line) => line.split(/[{ ]/)[0] === `skerry_${name}` && line.includes(labels));
    return series.length > 0 ? series.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0) : undefined;
  }

  async stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Outcome> {
    this.command.child.kill(signal);
    const outcome = await this.command.ended;
    this.scratch.remove();
    return outcome;
  }
}
