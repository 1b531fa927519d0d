import { readdirSync } from 'node:fs';
import { Schema } from '@skerry/engine';
import { FILES_SCHEMA } from '@skerry/store';
import { expect, onTestFinished, test } from 'vitest';
import { cluster, inLine, putting } from '../testing/test-process.js';
import { SegmentThreads } from '../threads/segment-threads.js';
import { BuildCrash } from '../threads/segment-work.js';
import type { BuildTask } from './build-segments.js';

const crashingWhen = (kills: (task: BuildTask) => boolean) => ({
  ...inLine,
  build: (task: BuildTask) => (kills(task) ? Promise.reject(new BuildCrash('unreachable')) : inLine.build(task)),
});

test('a document that runs a real thread out of memory is a failure, and the rest of its batch is indexed', async () => {
  const work = new SegmentThreads(1, { maxOldGenerationSizeMb: 32 });
  onTestFinished(() => work.close());
  const a = await cluster({ work }).start();
  await a.write(putting({ id: 'heavy', text: 'an older version' }));
  const heavy = `{"text":[${'[[]],'.repeat(1_000_000)}"x"],"id":"heavy"}`;
  await a.write(putting({ id: 'light', text: 'finch' }, heavy));

  expect(await a.documents()).toEqual([{ id: 'light', text: 'finch' }]);
  expect(await a.failures()).toEqual([{ id: 'heavy', reason: 'invalid', detail: expect.stringContaining('memory') }]);
  expect(a.index.manifests.current.watermark).toBe(2);
  expect(readdirSync(a.store.scratchDirectory)).toEqual([]);
});

test('a batch that is too much only as a whole loses nothing, and keeps the order of its writes', async () => {
  const bytesIn = ({ parts }: BuildTask) => parts.reduce((sum, part) => sum + part.lines.length, 0);
  const a = await cluster({ shards: 2, work: crashingWhen((task) => bytesIn(task) > 40) }).start();
  await a.write(putting(...['a', 'b', 'c', 'a', 'b', 'd', 'a'].map((id, n) => ({ id, n }))));
  expect((await a.documents()).map(({ id, n }) => id + n)).toEqual(['a6', 'b4', 'c2', 'd5']);
  expect(await a.failures()).toEqual([]);
});

test('a file whose text kills a thread is still found by its name', async () => {
  const extractor = { extractAll: async () => [{ ok: true, text: 'poison', mediaType: 'text/plain' }] };
  const work = crashingWhen(({ parts }) => parts.some(({ files }) => files.some(({ text }) => text)));
  const a = await cluster({ schema: new Schema(FILES_SCHEMA), extractor, work }).start();
  await a.write({ kind: 'files', files: [{ id: 'a.txt', stamp: 's', size: 6, modified: 0, content: { path: 'a' } }] });
  expect(await a.documents('name:a.txt')).toHaveLength(1);
  expect(await a.failures()).toMatchObject([{ id: 'a.txt', reason: 'invalid' }]);
});

test('no document is blamed when every thread dies, or when the disk fails', async () => {
  const doomed = await cluster({ work: crashingWhen(() => true) }).start();
  await expect(doomed.write(putting({ id: 'a' }, { id: 'b' }))).rejects.toThrow('unreachable');
  expect(await doomed.failures()).toEqual([]);

  const work = new SegmentThreads(1);
  onTestFinished(() => work.close());
  const parts = [{ firstVersion: 1, lines: Buffer.from('{"id":"a"}') }];
  const building = work.build({ schema: {}, shards: 1, parts, pathPrefix: `${doomed.store.scratchDirectory}/no/x` });
  await expect(building).rejects.toMatchObject({ code: 'ENOENT' });
});
