import { encodePlainData } from '@skerry/api';
import { expect, test } from 'vitest';
import { cluster, deleting, documentsIn, putting } from './testing/test-process.js';

const deletingWhere = (term: string) => ({
  kind: 'matches' as const,
  query: encodePlainData({ type: 'term', field: 'text', term }).toString(),
});
const ids = (documents) => documents.map(({ id }) => id);

test('a delete by query takes all that was written before it and nothing after, in any order of jobs', async () => {
  const { start } = cluster({ shards: 2 });
  const [one, other] = [await start(), await start()];
  const sequences = await Promise.all([
    one.append(putting({ id: 'a', text: 'red' }, { id: 'b', text: 'red' }, { id: 'c', text: 'blue' })),
    one.append(deletingWhere('red')),
    one.append(putting({ id: 'b', text: 'red again' }, { id: 'd', text: 'red' })),
  ]);
  expect(sequences).toEqual([1, 2, 3]);

  await other.build(3);
  await other.build(2);
  expect((await one.index.manifests.latest()).watermark).toBe(0);

  await one.build(1);
  await Promise.all([one.build(2), other.build(2)]);
  expect(ids(await one.documents())).toEqual(['b', 'c', 'd']);
  expect((await one.index.manifests.latest()).watermark).toBe(3);
});

test('a delete by query judges a block by its parent', async () => {
  const { write, documents } = await cluster().start();
  await write(
    putting(
      { id: 'a', text: 'blue', _children: [{ text: 'red' }] },
      { id: 'b', text: 'red', _children: [{ text: 'x' }] },
    ),
  );
  await write(deletingWhere('red'));
  expect((await documents()).map(({ text }) => text).sort()).toEqual(['blue', 'red']);
});

test('a forced merge leaves one segment with no deletions, and a snapshot outlives it, collection and a restart', async () => {
  const { clock, start } = cluster();
  const { write, index, indexer, store } = await start();
  for (const id of ['a', 'b', 'c']) await write(putting({ id }, { id: `${id}2` }));
  const { generation } = await index.manifests.latest();
  await store.catalog.setSnapshot(index.uid, 'kept', generation);
  await write(deleting('a'));

  await indexer.run({ type: 'merge', index: index.uid, shard: 0, maxSegments: 1 });
  expect((await index.manifests.latest()).segments).toMatchObject([{ maxDoc: 5, deleted: 0 }]);
  for (let pass = 0; pass < 3; pass++) {
    clock.advanceMinutes(61);
    await indexer.collectGarbage();
  }
  const later = await start();
  await expect(later.index.manifests.at(generation + 1)).rejects.toMatchObject({ code: 'generation-gone' });
  expect(ids(await documentsIn(later.index, await later.index.manifests.at(generation)))).toEqual([
    'a',
    'a2',
    'b',
    'b2',
    'c',
    'c2',
  ]);
});
