import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { BenchError } from '../bench-error.js';
import { Random } from '../random.js';

const LOOK_EVERY_MS = 20;
const GIVE_UP_MS = 60_000;
const HITS_AT_ONCE = 1000;
const WORDS = 50;
const VOCABULARY = 20_000;

/** In milliseconds from when a write was due, so that a stalled client cannot hide a stalled server. */
export interface Delays {
  readonly acknowledged: number[];
  /** One for each write and replica. */
  readonly searchable: number[];
}

/** Bounded as a real client's is: a connection for each late write would overflow a busy server's accept queue. */
const agent = new Agent({ keepAlive: true, maxSockets: 128 });

/** Not fetch, which would take several times the CPU from the servers. */
function call(method: string, url: string, body: unknown): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { method, agent, timeout: GIVE_UP_MS, headers: { 'content-type': 'application/json' } };
    const sent = request(url, options, (response) => {
      text(response).then((answer) => {
        if (response.statusCode === 200) resolve(answer);
        else reject(new BenchError(`${method} ${url} failed: ${answer}`));
      }, reject);
    });
    sent.on('timeout', () => sent.destroy(new BenchError(`${method} ${url} was not answered in time.`)));
    sent.on('error', reject).end(JSON.stringify(body));
  });
}

/** Writes numbered documents, each in a request of its own, and watches for them on every searcher. */
export class WriteLoad {
  private readonly random = new Random(1);
  private readonly ingests: string[];
  private readonly searchers: string[];
  private written = 0;

  constructor(ingests: readonly string[], searchers: readonly string[]) {
    const indexAt = (url: string) => `${url}/v1/indexes/bench`;
    this.ingests = ingests.map(indexAt);
    this.searchers = searchers.map(indexAt);
  }

  async createIndex(): Promise<void> {
    await call('PUT', this.ingests[0]!, { fields: { number: { type: 'long' }, body: { type: 'text' } } });
  }

  /** Resolves once every write is searchable everywhere. */
  async run(rate: number, seconds: number): Promise<Delays> {
    const [first, end] = [this.written, (this.written += rate * seconds)];
    const began = performance.now();
    const age = (number: number) => performance.now() - began - ((number - first) * 1000) / rate;
    const write = async (number: number) => {
      await setTimeout(Math.max(0, -age(number)));
      await call('POST', `${this.ingests[number % this.ingests.length]}/documents`, this.document(number));
      return age(number);
    };
    const [acknowledged, searchable] = await Promise.all([
      Promise.all(Array.from({ length: end - first }, (_, offset) => write(first + offset))),
      Promise.all(this.searchers.map((searcher) => watch(searcher, first, end, age))),
    ]);
    return { acknowledged, searchable: searchable.flat() };
  }

  private document(number: number): object {
    // The nested draw makes low numbers common, as some words are.
    const word = () => `w${this.random.below(1 + this.random.below(VOCABULARY))}`;
    return { id: String(number), number, body: Array.from({ length: WORDS }, word).join(' ') };
  }
}

/** Uses plain searches: `minSequence` would send the replica to the store, and so change both figures. */
async function watch(searcher: string, first: number, end: number, age: (number: number) => number): Promise<number[]> {
  const delays = new Map<number, number>();
  for (let missing = first; missing < end; await setTimeout(LOOK_EVERY_MS)) {
    if (age(missing) > GIVE_UP_MS) throw new BenchError(`Write ${missing} did not become searchable at ${searcher}.`);
    const search = { query: `number:[${missing} TO ${missing + HITS_AT_ONCE}}`, limit: HITS_AT_ONCE, return: [] };
    const { hits } = JSON.parse(await call('POST', `${searcher}/search`, search)) as { hits: { id: string }[] };
    for (const number of hits.map(({ id }) => Number(id))) if (!delays.has(number)) delays.set(number, age(number));
    while (delays.has(missing)) missing++;
  }
  return [...delays.values()];
}
