import { encodePlainData } from '@skerry/api';
import { Schema } from '@skerry/engine';
import { InProcessQueue } from '@skerry/queue';
import { FILES_SCHEMA, FolderStore, type LogEntry, Store, type StoredIndex } from '@skerry/store';
import { ManualClock } from '../../libs/store/src/testing/manual-clock.js';
import { Indexer } from '../../services/indexer/dist/indexer.js';
import { SegmentThreads } from '../../services/indexer/dist/threads/segment-threads.js';
import { DELETED, FIELDS, FIRST, LAST, LATER } from './sample.js';

const putting = (documents: readonly object[]): LogEntry => ({
  kind: 'documents',
  lines: Buffer.from(documents.map((document) => JSON.stringify(document)).join('\n')),
  count: documents.length,
});

/** A store as a crash might leave it: with one entry of each kind still to be applied, and a batch applied out of turn. */
export async function makeStore(folder: string, scratch: string): Promise<void> {
  const clock = Object.assign(new ManualClock(), { time: Date.UTC(2026, 0) });
  const store = await Store.open(new FolderStore(folder), { directory: scratch, clock });
  const work = new SegmentThreads(1);
  const extractor = {
    extract: async ({ bytes }) => ({ ok: true, text: `${Buffer.from(bytes)}`, mediaType: 'text/plain' }),
  };
  const indexer = new Indexer({
    store,
    queue: new InProcessQueue(),
    work,
    extractor,
    log: console,
    keepGenerationsMs: 1,
  });
  const define = async (name: string, definition: object, shards: number) =>
    store.index(await store.catalog.define(name, () => new Schema(definition), { shards }));
  const apply = async (index: StoredIndex, entry: LogEntry) =>
    indexer.run({ type: 'build', index: index.uid, sequence: (await index.log.append(entry)).sequence });

  const birds = await define('birds', { fields: FIELDS }, 2);
  await apply(birds, putting(FIRST));
  await store.catalog.setSnapshot(birds.uid, 'first', 1);
  await apply(birds, { kind: 'deletes', ids: DELETED });
  await apply(birds, putting([...LATER, { id: 'unfit', n: 'not a number' }]));
  clock.advanceMinutes(1);
  await indexer.collectGarbage();
  await birds.log.append(putting([LAST.added, FIRST.find(({ id }) => id === LAST.deleted)!]));
  await apply(birds, { kind: 'deletes', ids: [LAST.deleted] });
  await birds.log.append({ kind: 'matches', query: encodePlainData(LAST.deletedByQuery).toString() });
  await birds.log.append({ kind: 'deletes', ids: ['nothing'] });

  const papers = await define('papers', FILES_SCHEMA, 1);
  const file = async (id: string, text: string): Promise<LogEntry> => {
    const content = await papers.blobs.put(Buffer.from(text));
    return { kind: 'files', files: [{ id, stamp: 'seen', size: text.length, modified: clock.now(), content }] };
  };
  await apply(papers, await file('applied.txt', 'The beak of the finch'));
  await papers.log.append(await file('waiting.txt', 'A finch that waits in the log'));
  await work.close();
}
