import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { Command, type CommandOptions, type Outcome } from './command.js';
import { Scratch } from './scratch.js';

type Json = ReturnType<typeof JSON.parse>;

export const BIG_ENDIAN = Buffer.from('03414f5c', 'hex');
export const LITTLE_ENDIAN = Buffer.from('5c4f4103', 'hex');

/** A command's name on the binary port, after its length. */
export const named = (name: string) => String.fromCharCode(name.length) + name;

/** `skerry compat lucene-server` on free loopback ports. */
export class LuceneServer {
  command: Command;
  addresses: { url: string; binaryPort: number }[];
  readonly scratch = new Scratch();
  /** Sent with every request. */
  headers: Record<string, string> = {};

  constructor(
    private readonly flags: readonly string[] = [],
    private readonly options: CommandOptions = {},
  ) {}

  get url(): string {
    return this.addresses[0].url;
  }

  get binaryPort(): number {
    return this.addresses[0].binaryPort;
  }

  async start(address = '127.0.0.1:0'): Promise<this> {
    const own = ['-ipPort', address, '-stateDir', 'state', '--index-threads', '1', '--search-threads', '1'];
    const command = new Command(['compat', 'lucene-server', ...own, ...this.flags], {
      ...this.options,
      cwd: this.scratch.root,
    });
    this.command = command;
    const [, lines] = await command.printed(/node main: listening on.*\n((?: {2}.*\n)+)/);
    const found = [...lines.matchAll(/ {2}(\S+:\d+)\/(\d+)/g)];
    this.addresses = found.map(([, http, binary]) => ({ url: `http://${http}`, binaryPort: Number(binary) }));
    return this;
  }

  /** Keeps the state directory. */
  kill(signal: NodeJS.Signals): Promise<Outcome> {
    this.command.child.kill(signal);
    return this.command.ended;
  }

  async stop(): Promise<void> {
    await this.kill('SIGKILL');
    this.scratch.remove();
  }

  /** Sends a plain object as JSON, an iterable in chunks, and text or bytes as they are. */
  async post(path: string, body: unknown, headers: Record<string, string> = {}) {
    const isRaw = typeof body === 'string' || body instanceof Uint8Array || Symbol.asyncIterator in (body as object);
    const init = { method: 'POST', body: isRaw ? body : JSON.stringify(body), duplex: 'half' };
    const response = await fetch(`${this.url}/${path}`, {
      ...init,
      headers: { ...this.headers, ...headers },
    } as RequestInit);
    return { status: response.status, headers: response.headers, text: await response.text() };
  }

  async ok(path: string, body: unknown = {}): Promise<Json> {
    const { status, text } = await this.post(path, body);
    if (status !== 200) throw new Error(`${path}: ${status} ${text}`);
    return JSON.parse(text);
  }

  /** The text of an error. */
  async refused(path: string, body: unknown = {}, expected = 500): Promise<string> {
    const { status, text } = await this.post(path, body);
    if (status !== expected) throw new Error(`${path}: ${status}, not ${expected}: ${text}`);
    return text;
  }

  index(name: string): LuceneIndex {
    return new LuceneIndex(this, name);
  }

  /** A started index, in which the documents are visible. */
  async indexWith(name: string, fields: object, documents: readonly object[] = []): Promise<LuceneIndex> {
    const index = this.index(name);
    await index.ok('createIndex');
    await index.ok('registerFields', { fields });
    await index.ok('startIndex');
    if (documents.length > 0) await index.add(...documents);
    return index;
  }

  connect(): Socket {
    return connect({ host: '127.0.0.1', port: this.binaryPort, allowHalfOpen: true });
  }

  /** Sends the pieces to the binary port and half-closes. Undefined if there is no answer. */
  binary(magic: Buffer, ...pieces: (string | Uint8Array)[]) {
    const socket = this.connect();
    socket.end(Buffer.concat([magic, ...pieces.map((piece) => Buffer.from(piece))]));
    return answerOf(socket, magic);
  }

  csv(index: string, text: string | Uint8Array, { magic = BIG_ENDIAN, delimiter = ',' } = {}) {
    return this.binary(magic, named('bulkCSVAddDocument'), `${delimiter}${index}\n`, text);
  }
}

export async function answerOf(socket: Socket, magic = BIG_ENDIAN) {
  const pieces: Buffer[] = [];
  socket.on('data', (piece) => pieces.push(piece));
  await once(socket, 'end').catch(() => undefined);
  socket.destroy();
  const frame = Buffer.concat(pieces);
  if (frame.length === 0) return undefined;
  const length = magic === LITTLE_ENDIAN ? frame.readUInt32LE(1) : frame.readUInt32BE(1);
  if (length !== frame.length - 5) throw new Error(`The frame says ${length} bytes, and has ${frame.length - 5}.`);
  return { status: frame[0], text: frame.subarray(5).toString() };
}

/** The commands of one index. */
export class LuceneIndex {
  constructor(
    readonly server: LuceneServer,
    readonly name: string,
  ) {}

  ok(command: string, body: object = {}): Promise<Json> {
    return this.server.ok(command, { indexName: this.name, ...body });
  }

  refused(command: string, body: object = {}, status?: number): Promise<string> {
    return this.server.refused(command, { indexName: this.name, ...body }, status);
  }

  /** Adds the documents, and makes them visible. */
  async add(...documents: object[]): Promise<void> {
    await this.server.ok(
      `bulkAddDocument?indexName=${this.name}`,
      documents.map((each) => JSON.stringify(each)).join('\n'),
    );
    await this.ok('refresh');
  }

  search(request: object = {}): Promise<Json> {
    return this.ok('search', request);
  }

  async count(request: object = {}): Promise<number> {
    return (await this.search(request)).totalHits;
  }

  /** One field of each hit, in order. */
  async values(field: string, request: object = {}): Promise<Json[]> {
    const { hits } = await this.search({ topHits: 100, retrieveFields: [field], ...request });
    return hits.map((hit) => hit.fields[field]);
  }
}
