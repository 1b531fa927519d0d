import { encodePlainData } from '@skerry/api';
import { Schema } from '@skerry/engine';
import { InProcessQueue } from '@skerry/queue';
import { FILES_SCHEMA, type FileEvent, FolderStore, type LogEntry, Store, type StoredIndex } from '@skerry/store';
import { ManualClock } from '../../libs/store/src/testing/manual-clock.js';
import { Indexer } from '../../services/indexer/dist/indexer.js';
import { SegmentThreads } from '../../services/indexer/dist/threads/segment-threads.js';
import { DELETED, FIELDS, FIRST, LAST, LATER } from './sample.js';

const putting = (documents: readonly object[]): LogEntry => ({
  kind: 'documents',
  lines: Buffer.from(documents.map((document) => JSON.stringify(document)).join('\n')),
  count: documents.length,
});

/**
 * A store as a crash might leave it: with one entry of each kind still to be applied, a batch applied out of turn, a blob
 * that a repair has given up, and a deleted index that is not yet collected.
 */
export async function makeStore(folder: string, scratch: string): Promise<void> {
  const clock = Object.assign(new ManualClock(), { time: Date.UTC(2026, 0) });
  const store = await Store.open(new FolderStore(folder), { directory: scratch, clock });
  const work = new SegmentThreads(1);
  const extractor = {
    extract: async ({ bytes }) => ({ ok: true, text: `${Buffer.from(bytes)}`, mediaType: 'text/plain' }),
    match: async () => ({ ok: true, matches: [{ pattern: 0, key: 'R1', offset: 22, match: 'R1', captures: [] }] }),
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

  const papers = await define(
    'papers',
    { ...FILES_SCHEMA, fields: { ...FILES_SCHEMA.fields, ringer: { type: 'text' } } },
    1,
  );
  const blobOf = (text: string) => papers.blobs.put(Buffer.from(text));
  const file = (id: string, content: FileEvent['content']): FileEvent => {
    const described = { metadata: [['ringer', 'Ada']] as const, metadataModified: clock.now() };
    return { id, stamp: 'seen', size: 32, modified: clock.now(), content, ...described };
  };
  const files = (...events: FileEvent[]): LogEntry => {
    return { kind: 'files', files: events, patterns: [{ pattern: String.raw`R\d`, key: 0 }], alone: true };
  };
  await apply(papers, files(file('applied.txt', await blobOf('The beak of the finch R1'))));
  const lost = await blobOf('A finch that no one will read');
  await papers.log.append(
    files(
      file('waiting.txt', await blobOf('A finch that waits in the log R2')),
      file('lost.txt', lost),
      file('moved.txt', { path: '/no/such/folder/moved.txt' }),
      file('vast.txt', { failure: { reason: 'too-large', detail: 'The file is too large.' } }),
    ),
  );
  await papers.blobs.giveUp(lost.blob);

  const dropped = await define('dropped', {}, 1);
  await dropped.log.append({ kind: 'deletes', ids: ['nothing'] });
  await store.catalog.delete('dropped');
  await work.close();
}
