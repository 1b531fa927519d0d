import { expect, test } from 'vitest';
import { commit, deleting, KEEP_MINUTES, twoProcesses, uploadSegment } from './testing/cluster.js';

const UPLOAD_MINUTES = 10;
const fileIn = (content: { blob: string; sha256: string }) =>
  ({ kind: 'files', files: [{ id: 'f', stamp: 's', size: 1, modified: 0, content }] }) as const;

test('keeps a generation and its files for a while after it is superseded, however old it is', async () => {
  const { a, b, clock } = await twoProcesses();
  const old = await uploadSegment(a.index);
  await a.index.log.append(deleting('x'));
  await commit(a.index, { segments: [old], watermark: 1 });
  clock.advanceMinutes(600);
  const next = await uploadSegment(a.index);
  await commit(a.index, { segments: [next] });

  clock.advanceMinutes(KEEP_MINUTES - 1);
  await b.collect();
  expect((await a.index.manifests.at(1)).segments).toEqual([old]);
  expect(await a.index.files.list()).toEqual([old.name, next.name]);

  clock.advanceMinutes(1);
  await b.collect();
  await expect(a.index.manifests.at(1)).rejects.toMatchObject({ code: 'generation-gone' });
  expect(a.objects.keysWith('indexes/').map((key) => key.split('/').at(-1))).toEqual(['0000000000000002', next.name]);
  // The newest revision, and one to repair it from.
  expect(a.objects.keysWith('catalog/')).toHaveLength(2);
});

test('spares a file that only a generation between the oldest kept and the newest holds', async () => {
  const { a, clock } = await twoProcesses();
  const brief = await uploadSegment(a.index);
  await commit(a.index);
  clock.advanceMinutes(UPLOAD_MINUTES + 5);
  await commit(a.index, { segments: [brief] });
  await commit(a.index, { segments: [] });
  clock.advanceMinutes(1);
  await a.collect();
  expect(await a.index.files.list()).toEqual([brief.name]);
});

test('spares batches that are not applied, or whose deletes are still remembered', async () => {
  const { a, clock } = await twoProcesses();
  for (const id of 'abc') await a.index.log.append(deleting(id));
  await commit(a.index, { watermark: 1, applied: [3], deleting: [3] });
  clock.advanceMinutes(600);
  await a.collect();
  expect(a.objects.keysWith('/log/').map((key) => key.at(-1))).toEqual(['2', '3']);
});

test('spares what a snapshot holds, until it is released', async () => {
  const { a, b, clock } = await twoProcesses();
  const segment = await uploadSegment(a.index);
  await commit(a.index, { segments: [segment] });
  await a.store.catalog.setSnapshot(a.index.uid, 'backup', 1);
  clock.advanceMinutes(600);
  await commit(a.index, { segments: [] });
  clock.advanceMinutes(600);
  await b.collect();
  expect((await b.index.manifests.at(1)).segments).toEqual([segment]);
  expect(await b.index.files.list()).toEqual([segment.name]);

  await a.store.catalog.setSnapshot(a.index.uid, 'backup', undefined);
  clock.advanceMinutes(60);
  await b.collect();
  expect(await b.index.files.list()).toEqual([]);
  await expect(a.store.catalog.setSnapshot(a.index.uid, 'late', 1)).rejects.toMatchObject({ code: 'generation-gone' });
});

test('spares an upload in flight, and bars one that stalled from the index before deleting it', async () => {
  const { a, b, clock } = await twoProcesses();
  const segment = await uploadSegment(a.index);
  for (const minutes of [UPLOAD_MINUTES - 1, 2]) {
    clock.advanceMinutes(minutes);
    await b.collect();
    expect(await b.index.files.list()).toEqual([segment.name]);
  }
  clock.advanceMinutes(KEEP_MINUTES);
  await b.collect();
  expect(await b.index.files.list()).toEqual([]);
  await expect(commit(a.index, { segments: [segment] })).rejects.toMatchObject({ code: 'upload-expired' });
});

test('a writer whose clock is far behind can still add files', async () => {
  const { a, clock } = await twoProcesses();
  await commit(a.index);
  clock.advanceMinutes(-600);
  expect((await commit(a.index, { segments: [await uploadSegment(a.index)] })).generation).toBe(2);
});

test('keeps a blob until its batch is applied, and refuses a batch whose blob it has given up on', async () => {
  const { a, b, clock } = await twoProcesses();
  const [logged, stalled] = [await a.index.blobs.put(Buffer.from('1')), await a.index.blobs.put(Buffer.from('2'))];
  await a.index.log.append(fileIn(logged));
  await b.collect();
  expect(await b.index.blobs.list()).toHaveLength(2);

  clock.advanceMinutes(600);
  await b.collect();
  expect(await b.index.blobs.list()).toEqual([logged.blob]);
  expect(await b.index.blobs.get(logged.blob)).toEqual(Uint8Array.of(0x31));
  await expect(a.index.log.append(fileIn(stalled))).rejects.toMatchObject({ code: 'upload-expired' });

  await commit(a.index, { watermark: 2 });
  await b.collect();
  expect(await b.index.blobs.list()).toEqual([]);
});

test('an idle index costs two requests a pass, and no write', async () => {
  const { a, clock } = await twoProcesses();
  await commit(a.index, { segments: [await uploadSegment(a.index)] });
  clock.advanceMinutes(KEEP_MINUTES);
  await a.collect();
  a.objects.calls = [];
  clock.advanceMinutes(1);
  await a.collect();
  const forThePass = ['list', 'list', 'list', 'list'];
  expect(a.objects.calls.map(({ method }) => method).sort()).toEqual(['get', 'list', ...forThePass]);
});
