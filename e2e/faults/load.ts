import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import type { Random } from '../../libs/engine/src/testing/random.js';
import { skerry } from '../testing/command.js';
import type { Server } from '../testing/server.js';
import { WriteHistory } from '../testing/write-history.js';
import type { OwnCluster } from './own-cluster.js';

export const INDEX = 'birds';
const WORDS = ['finch', 'beak', 'island', 'seed', 'drought'];
/** A limit against hangs only. */
const PATIENCE_MS = 300_000;

export async function until(what: string, isSo: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MS; !(await isSo()); await setTimeout(50)) {
    assert(Date.now() < deadline, `Gave up waiting until ${what}.`);
  }
}

const everything = (searcher: Server, more = {}) => searcher.ok('POST', `${INDEX}/search`, { limit: 100_000, ...more });

/** Clients that write, delete and search, and remember all that they are told. */
export class Load {
  readonly history = new WriteHistory();
  /** Of the requests that failed. */
  readonly errors: string[] = [];
  readonly #doubled: string[] = [];
  readonly #clients: Promise<void>[] = [];
  #isOver = false;

  constructor(
    private readonly cluster: OwnCluster,
    private readonly random: Random,
  ) {}

  async createIndex(): Promise<void> {
    const fields = { text: { type: 'text' }, value: { type: 'long' } };
    await this.cluster.members.ingest[0].ok('PUT', INDEX, { fields, defaultFields: ['text'], shards: 2 });
  }

  repeat(step: () => Promise<unknown> | undefined, pauseMs: number): void {
    const client = async () => {
      for (; !this.#isOver; await setTimeout(pauseMs)) await step()?.catch((error) => this.errors.push(error.message));
    };
    this.#clients.push(client());
  }

  /** An upsert, or now and then a delete. */
  write(id: string): Promise<void> {
    const { random } = this;
    const ingest = random.pick(this.cluster.members.ingest);
    const text = random.list(1, 6, () => random.pick(WORDS)).join(' ');
    const value = random.chance(0.35) ? undefined : this.history.writes.length;
    const send = () =>
      value === undefined
        ? ingest.ok('DELETE', `${INDEX}/documents/${id}`)
        : ingest.ok('POST', `${INDEX}/documents`, [{ id, value, text }]);
    return this.history.record(id, value, () =>
      send().then(
        ({ sequence }) => sequence,
        (error) => void this.errors.push(error.message),
      ),
    );
  }

  /** Two pages of a search, of one of several kinds. */
  async search(): Promise<void> {
    const { random } = this;
    const query = random.pick([
      random.pick(WORDS),
      '"finch beak"',
      'isl*',
      `value:[${random.integer(0, 10_000)} TO *]`,
    ]);
    const request = { query, ...random.pick([{}, { highlight: true }, { sort: ['-value'] }, { count: true }]) };
    const ask = (more = {}) =>
      random.pick(this.cluster.members.searcher).ok('POST', `${INDEX}/search`, { ...request, ...more });
    const { cursor } = await ask();
    if (cursor) await ask({ cursor });
  }

  async lookForDoubles(): Promise<void> {
    const { hits } = await everything(this.random.pick(this.cluster.members.searcher), { return: [] });
    const seen = new Set();
    for (const { id } of hits) if (seen.size === seen.add(id).size) this.#doubled.push(id);
  }

  async stop(): Promise<void> {
    this.#isOver = true;
    await Promise.all(this.#clients);
  }

  /** Holds the old searchers, a new one and the store to what the clients were told. */
  async verify(): Promise<void> {
    const { members, env } = this.cluster;
    const [ingest] = members.ingest;
    // Every write is at or below this one, and the queue is empty only when the merges are over too.
    const { sequence } = await ingest.ok('DELETE', `${INDEX}/documents/none?wait=true`);
    await until('the queue is empty', async () => {
      const { waiting, active } = (await ingest.call('GET', '/v1/jobs')).body;
      return waiting + active === 0;
    });
    await this.cluster.start('searcher', 2);
    for (const searcher of members.searcher) {
      const { hits } = await everything(searcher, { minSequence: sequence });
      assert.deepEqual(this.history.faultsIn(hits.map(({ document }) => document)), []);
    }
    assert.deepEqual(this.#doubled, []);

    const { generation } = await everything(members.searcher[2]);
    const ranked = await Promise.all(
      members.searcher.map((each) => everything(each, { query: 'finch beak', generation })),
    );
    assert(ranked[0].hits.length > 0);
    for (const { hits } of ranked) assert.deepEqual(hits, ranked[0].hits);
    const { code, stdout, stderr } = await skerry(['check'], { env });
    assert.equal(code, 0, stdout + stderr);
  }
}
