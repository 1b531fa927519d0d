import { parseSearchRequest } from '@skerry/api';
import { FILES_SCHEMA, type LogEntry, Store } from '@skerry/store';
import { DocumentsService } from '../../services/ingest/dist/documents/documents.service.js';
import { IndexAdminService } from '../../services/ingest/dist/indexes/index-admin.service.js';
import { UpkeepService } from '../../services/ingest/dist/indexes/upkeep.service.js';
import { LogWriter } from '../../services/ingest/dist/log/log-writer.js';
import { RecordCollector } from '../../services/ingest/dist/records/record-collector.js';
import { SearchService } from '../../services/searcher/dist/search/search.service.js';
import type { Get } from './services.js';
import type { Member, SimulatedCluster } from './simulated-cluster.js';
import { listed, type Operation, show } from './states.js';

/** Few, so that writes to one id race. */
const IDS = 7;
/** More than a manifest lists of a segment's deletions. */
const BULK = 45;
const SNAPSHOTS = ['monday', 'friday'];
const FIELDS = {
  contents: { type: 'text' },
  name: { type: 'keyword' },
  ...Object.fromEntries(['folder', 'size', 'modified'].map((name) => [name, FILES_SCHEMA.fields[name]])),
};

async function* batchOf(documents: readonly object[]) {
  const collector = new RecordCollector(Infinity);
  for (const [line, document] of documents.entries()) {
    collector.append(Buffer.from(JSON.stringify(document)));
    collector.close(line + 1);
  }
  yield collector.take();
}

/** What users do to one index. Each answer goes to the model, also one that comes after its client has left. */
export class Clients {
  /** Only a client that knows of no deletion of the index can ask for a sequence or a generation. */
  #last = { sequence: 0, generation: 0 };
  #value = 0;
  readonly #shards: number;

  constructor(
    private readonly cluster: SimulatedCluster,
    readonly name: string,
  ) {
    this.#shards = this.#random.pick([1, 1, 2, 3]);
  }

  get #random() {
    return this.cluster.world.random;
  }

  /** Each thing that a client can do, as often as it should be drawn. */
  get actions(): (() => Promise<unknown>)[] {
    const times = (count: number, action: () => Promise<unknown>) => Array(count).fill(action);
    return [
      ...times(12, () => this.put(this.#random.list(1, 3, () => this.#id()))),
      ...times(1, () => this.put(Array.from({ length: BULK }, (_, n) => `d${n}`))),
      ...times(5, () => this.#delete()),
      ...times(2, () => this.#deleteByQuery()),
      ...times(2, () => this.#logDirectly(this.#random.pick(['file', 'file', 'invalid']))),
      ...times(6, () => this.#searchSomehow()),
      ...times(3, () => this.#upkeep('merge', (upkeep) => upkeep.merge(this.name, { maxSegments: 1 }))),
      ...times(2, () => this.#snapshot()),
    ];
  }

  define(): Promise<unknown> {
    return this.#ingest('define', (get) => this.#define(get, this.#shards));
  }

  async dropAndDefine(): Promise<void> {
    await this.#ingest('delete the index', (get) => get(IndexAdminService).delete(this.name));
    this.#last = { sequence: 0, generation: 0 };
    await this.define();
  }

  put(ids: readonly string[]): Promise<unknown> {
    const operations = ids.map((id) => ({ kind: 'put' as const, id, value: ++this.#value }));
    // A field that an indexer, a searcher or the other ingest has yet to hear of.
    const more = this.#random.chance(0.15) && { [`field${this.#value}`]: true };
    const documents = operations.map(({ id, value }) => ({ id, size: value, contents: 'finch', ...more }));
    return this.#write(operations, (get) =>
      get(DocumentsService).upsert(this.name, batchOf(documents), this.#options()),
    );
  }

  search(searcher: Member, point: { minSequence?: number; generation?: number; snapshot?: string }) {
    const { model } = this.cluster;
    const request = parseSearchRequest({ limit: 1000, return: ['size'], ...point });
    return this.cluster.ask(searcher, `search ${JSON.stringify(point)}`, async (get) => {
      const { generation, hits } = await get(SearchService).search(this.name, request, {});
      const documents = listed(hits.map(({ id, document }) => ({ id, size: JSON.parse(document).size })));
      model.answered(this.name, point.generation ?? generation, point.minSequence ?? 0, documents);
      this.#last.generation = generation;
      return { generation, documents };
    });
  }

  #searchSomehow(): Promise<unknown> {
    const { sequence, generation } = this.#last;
    const points = [{}, { minSequence: sequence }, { generation }, { snapshot: this.#random.pick(SNAPSHOTS) }];
    return this.search(this.cluster.some('searcher'), this.#random.pick(points));
  }

  #delete(): Promise<unknown> {
    const id = this.#id();
    return this.#write([{ kind: 'delete', id }], (get) => get(DocumentsService).delete(this.name, id, this.#options()));
  }

  #deleteByQuery(): Promise<unknown> {
    const to = this.#value + this.#random.integer(0, 4);
    const from = Math.max(0, to - this.#random.pick([3, 8, BULK - 5]));
    const query = { query: `size:[${from} TO ${to}]` };
    return this.#write([{ kind: 'delete by query', from, to }], (get) =>
      get(DocumentsService).deleteByQuery(this.name, query, this.#options()),
    );
  }

  /** A file, as a folder's watcher logs it, or a document that only an indexer finds fault with. */
  #logDirectly(kind: 'file' | 'invalid'): Promise<unknown> {
    const [id, value] = [this.#id(), ++this.#value];
    return this.#write([{ kind, id, value }], async (get) => {
      await this.#define(get);
      const index = get(Store).index(get(Store).catalog.cached(this.name) ?? { uid: 'gone' });
      const { uid } = index.entry;
      let entry: LogEntry = {
        kind: 'documents',
        count: 1,
        lines: Buffer.from(JSON.stringify({ id, size: 'no', value })),
      };
      if (kind === 'file') {
        const content = await index.blobs.put(Buffer.from('finch'));
        entry = { kind: 'files', files: [{ id, stamp: `${value}`, size: value, modified: 0, content }] };
      }
      return { sequence: await get(LogWriter).append({ uid }, entry) };
    });
  }

  #snapshot(): Promise<unknown> {
    const name = this.#random.pick(SNAPSHOTS);
    if (this.#random.chance(0.2)) return this.#upkeep('release', (upkeep) => upkeep.releaseSnapshot(this.name, name));
    return this.#upkeep('snapshot', (upkeep) => upkeep.createSnapshot(this.name, name, {}));
  }

  #write(operations: Operation[], send: (get: Get) => Promise<{ sequence: number }>): Promise<unknown> {
    const { world, model } = this.cluster;
    const sentAt = world.time;
    return this.#ingest(show(operations), async (get) => {
      const { sequence } = await send(get);
      model.acknowledged(this.name, sentAt, operations, sequence);
      return (this.#last.sequence = sequence);
    });
  }

  #upkeep(what: string, request: (upkeep: UpkeepService) => Promise<unknown>): Promise<unknown> {
    return this.#ingest(what, (get) => request(get(UpkeepService)));
  }

  #ingest<T>(what: string, request: (get: Get) => Promise<T>): Promise<T | undefined> {
    return this.cluster.ask(this.cluster.some('ingest'), `${this.name}: ${what}`, request);
  }

  #define(get: Get, shards?: number) {
    return get(IndexAdminService).define(this.name, { fields: FIELDS, shards });
  }

  #id(): string {
    return `d${this.#random.integer(1, IDS)}`;
  }

  #options() {
    return { wait: this.#random.chance(0.1) };
  }
}
