// Here and not beside `checkStore`, because it takes an indexer to make a real index and to carry on from a repair.
import { Schema } from '@skerry/engine';
import {
  checkStore,
  FILES_SCHEMA,
  GarbageCollector,
  type LogEntry,
  type Manifest,
  Store,
  StoreError,
} from '@skerry/store';
import { flipBit, inNextFormat, MemoryStore, temporaryDirectory } from '@skerry/store/testing';
import { describe, expect, test } from 'vitest';
import { cluster, deleting, putting } from './testing/test-process.js';

const idsFrom = (first: number, count: number) => Array.from({ length: count }, (_, n) => `d${first + n}`);
const documents = (ids: string[]) => putting(...ids.map((id) => ({ id, text: `${id} `.repeat(40) })));
const LIVE = [...idsFrom(140, 60), 'late', 'waiting'];

/** Two segments, one with a file of deletions; a note; a snapshot; and a batch that is not applied. */
async function withIndex({ isOld = false } = {}) {
  const { start, clock } = cluster();
  const writer = await start();
  await writer.write(documents(idsFrom(100, 100)));
  await writer.store.catalog.setSnapshot(writer.index.uid, 'first', 1);
  await writer.write(deleting(...idsFrom(100, 40)));
  await writer.write(putting({ id: 'late' }, { id: 'bad', n: 'not a number' }));
  if (isOld) {
    clock.advanceMinutes(6);
    await writer.indexer.collectGarbage();
  }
  await writer.append(putting({ id: 'waiting' }));
  const { contents } = writer.objects;
  const manifest: Manifest = writer.index.manifests.current;
  const keyOf = (part: string) => writer.objects.keysWith(part).at(-1)!;
  const keys = {
    segment: keyOf(manifest.segments[1].name),
    'first segment': keyOf(manifest.segments[0].name),
    deletions: keyOf('.del'),
    ledger: keyOf(manifest.ledger[0].name),
    manifest: keyOf('/manifests/'),
    batch: keyOf('/log/'),
    catalogue: keyOf('catalog/'),
  };
  const check = (repair = false) =>
    checkStore(new MemoryStore(contents), { directory: temporaryDirectory(), clock, repair });
  /** Repairs, and gives what a new indexer then makes of the store. */
  const repair = async () => {
    const report = await check(true);
    expect(await check()).toMatchObject({ sound: true });
    const next = await start();
    for (const { sequence } of await next.index.log.unapplied(await next.index.manifests.latest())) {
      await next.build(sequence);
    }
    clock.advanceMinutes(30);
    await next.indexer.collectGarbage();
    expect(await check()).toMatchObject({ sound: true, indexes: [{ pendingBatches: 0 }] });
    return { report, repair: report.indexes[0].repair, ids: (await next.documents()).map(({ id }) => id) };
  };
  const flip = (key: string, place?: number) => contents.set(key, flipBit(contents.get(key)!, place));
  return { writer, start, clock, contents, keys, check, repair, flip };
}

test('a sound store is described, and not written to', async () => {
  const { check, contents } = await withIndex();
  const before = new Map(contents);
  const indexes = [{ name: 'books', generation: 3, documents: 61, segments: 2, pendingBatches: 1, damage: [] }];
  expect(await check(true)).toEqual({ store: 'memory://test', sound: true, catalog: { damage: [] }, indexes });
  expect(contents).toEqual(before);
});

describe.each(['segment', 'deletions', 'ledger', 'manifest', 'batch', 'catalogue'] as const)('a %s', (kind) => {
  test('with a flipped bit, or cut short, is named. One of a newer format is refused, and not repaired', async () => {
    const { check, contents, keys } = await withIndex();
    const key = keys[kind];
    const sound = contents.get(key)!;
    for (const damaged of [flipBit(sound), flipBit(sound, sound.length - 1), sound.subarray(0, -1), new Uint8Array()]) {
      contents.set(key, damaged);
      const { sound, catalog, indexes } = await check();
      const damage = [catalog, ...indexes].flatMap((part) => part.damage);
      expect([sound, damage]).toEqual([false, [{ key, detail: expect.stringContaining(key) }]]);
    }
    contents.set(key, inNextFormat(sound));
    const before = new Map(contents);
    const message = expect.stringMatching(new RegExp(`${key.split('/').at(-1)} ha(s|ve) format \\d`));
    await expect(check(true)).rejects.toMatchObject({ code: 'unsupported-format', message });
    expect(contents).toEqual(before);
  });
});

test.each([
  ['segment', 1],
  ['deletions', 2],
  ['ledger', 1],
  ['manifest', 0],
] as const)('a damaged %s costs nothing while the log still has its writes', async (kind, replayedBatches) => {
  const { keys, flip, repair } = await withIndex();
  flip(keys[kind]);
  const nothing = { lostCount: 0, lostIds: [], lostBatches: [], lostSnapshots: [], lostNotes: 0 };
  expect(await repair()).toMatchObject({ repair: { generation: 4, replayedBatches, ...nothing }, ids: LIVE });
});

test('later, a missing segment costs its documents and its snapshot, and no others', async () => {
  const { keys, contents, repair } = await withIndex({ isOld: true });
  contents.delete(keys['first segment']);
  const losses = { lostCount: 60, lostIds: [], lostSnapshots: ['first'], replayedBatches: 0 };
  expect(await repair()).toMatchObject({ repair: losses, ids: ['late', 'waiting'] });
});

test('damaged deletions cost their segment, so that no deleted document returns', async () => {
  const { keys, flip, repair } = await withIndex({ isOld: true });
  flip(keys.deletions);
  const losses = { lostCount: 60, lostIds: idsFrom(100, 100), lostSnapshots: [] };
  expect(await repair()).toMatchObject({ repair: losses, ids: ['late', 'waiting'] });
});

test.each(['damaged', 'missing'])(
  'a %s batch holds up no later one, and a repair lets the watermark pass',
  async (how) => {
    const { writer, start, keys, contents, flip, repair } = await withIndex();
    await writer.write(putting({ id: 'x' }));
    await writer.append(putting({ id: 'y' }));
    if (how === 'missing') contents.delete(keys.batch);
    else flip(keys.batch, 10);

    const { index, build } = await start();
    const unapplied = await index.log.unapplied(await index.manifests.latest());
    expect(unapplied.map(({ sequence }) => sequence)).toEqual([4, 6]);
    await expect(build(4)).rejects.toThrow(`${keys.batch} is damaged`);
    const ids = [...LIVE.slice(0, -1), 'x', 'y'];
    expect(await repair()).toMatchObject({ repair: { lostBatches: [{ sequence: 4 }], lostCount: 0 }, ids });
  },
);

test('a damaged batch in the way of an append is gone around', async () => {
  const { writer, start, flip } = await withIndex();
  await (await start()).append(deleting('x'));
  flip(writer.objects.keysWith('/log/').at(-1)!, 10);
  expect(await writer.append(deleting('y'))).toBe(6);
});

test('an index whose only generation is damaged is left as it is', async () => {
  const { keys, flip, check, contents } = await withIndex({ isOld: true });
  flip(keys.manifest);
  const before = new Map(contents);
  expect((await check(true)).indexes).toEqual([{ name: 'books', damage: [expect.anything()], repair: undefined }]);
  expect(contents).toEqual(before);
});

test('a damaged catalogue goes back one revision, and its index is made to agree', async () => {
  const { keys, flip, repair, start } = await withIndex({ isOld: true });
  flip(keys.catalogue);
  await expect(start()).rejects.toThrow(`${keys.catalogue} is damaged`);
  expect(await repair()).toMatchObject({ report: { catalog: { repair: { lostRevision: 3 } } }, ids: LIVE });
});

test('a catalogue does not go back past the making of an index, and a store without one is not opened', async () => {
  const { writer, start, flip, check, contents } = await withIndex();
  const { store, objects } = writer;
  await store.index(await store.catalog.define('films', () => new Schema())).log.append(deleting('x'));
  flip(objects.keysWith('catalog/').at(-1)!);
  expect((await check(true)).catalog).toEqual({ damage: [expect.anything()] });
  for (const key of objects.keysWith('catalog/')) contents.delete(key);
  await expect(start()).rejects.toThrow('catalog/ is damaged: it is missing, though the store holds indexes');
});

test('an index whose revision of the catalogue has gone missing is named, and is not collected', async () => {
  const { writer, clock, check, contents } = await withIndex();
  const { store, objects } = writer;
  await store.catalog.delete('books');
  const films = store.index(await store.catalog.define('films', () => new Schema()));
  await films.log.append(deleting('x'));
  expect(await check()).toMatchObject({ sound: true });
  const newest = objects.keysWith('catalog/0').at(-1)!;
  const revision = contents.get(newest)!;
  contents.delete(newest);

  const key = `indexes/${films.uid}/`;
  const catalog = { damage: [{ key, detail: expect.stringContaining(key) }] };
  expect(await check(true)).toMatchObject({ sound: false, catalog });
  clock.advanceMinutes(600);
  const restarted = await Store.open(new MemoryStore(contents), { directory: temporaryDirectory(), clock });
  await expect(new GarbageCollector(restarted, 0).collect()).rejects.toThrow(key);
  expect(objects.keysWith('indexes/')).toEqual([`${key}log/0000000000000001`]);

  contents.set(newest, revision);
  expect(await check()).toMatchObject({ sound: true, indexes: [{ name: 'films', pendingBatches: 1 }] });
});

test('a repair is refused while something writes', async () => {
  const { writer, keys, flip, contents, clock } = await withIndex();
  flip(keys.segment);
  const objects = new MemoryStore(contents);
  objects.once('download', '.seg', (_, run) => writer.append(deleting('x')).then(run));
  const checking = checkStore(objects, { directory: temporaryDirectory(), clock, repair: true });
  await expect(checking).rejects.toThrow('Something is writing to the store.');
});

test('files whose blob or segment is damaged lose their stamps, and so are read again', async () => {
  const extractor = { extract: async () => ({ ok: true, text: 'finch', mediaType: 'text/plain' }) };
  const { start, clock } = cluster({ schema: new Schema(FILES_SCHEMA), extractor });
  const { index, indexer, objects, write, append } = await start();
  const file = async (id: string): Promise<LogEntry> => {
    const content = await index.blobs.put(Buffer.from('finch'));
    return { kind: 'files', files: [{ id, stamp: 'seen', size: 5, modified: 0, content }] };
  };
  for (const id of ['kept.txt', 'lost.txt']) await write(await file(id));
  clock.advanceMinutes(6);
  await indexer.collectGarbage();
  await append(await file('waiting.txt'));
  const blob = objects.keysWith('.blob').at(-1)!;
  const sound = objects.contents.get(blob)!;
  const check = (repair: boolean) => checkStore(objects, { directory: temporaryDirectory(), clock, repair });
  objects.contents.set(blob, inNextFormat(sound));
  await expect(check(true)).rejects.toMatchObject({ code: 'unsupported-format' });

  objects.contents.set(blob, flipBit(sound));
  const [segment] = objects.keysWith(index.manifests.current.segments[1].name);
  objects.contents.delete(segment);
  // A repair that is killed at its first put has taken nothing out of the log.
  const log = () => objects.keysWith('/log/').map((key) => objects.contents.get(key));
  const logged = log();
  objects.once('create', '', () => Promise.reject(new StoreError('unavailable', 'Killed.')));
  await expect(check(true)).rejects.toThrow('Killed.');
  expect(log()).toEqual(logged);

  const [{ damage, repair }] = (await check(true)).indexes;
  expect(damage.map(({ key }) => key)).toEqual([blob, segment]);
  expect(repair).toMatchObject({ lostCount: 1, lostIds: ['lost.txt'], lostBatches: [] });
  expect((await check(false)).sound).toBe(true);
  const next = await start();
  await next.build(3);
  expect(Object.fromEntries(await next.index.fileStamps())).toEqual({
    'kept.txt': 'seen',
    'waiting.txt': '',
  });
  expect((await check(false)).sound).toBe(true);
});
