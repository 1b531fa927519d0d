import { Schema } from '@skerry/engine';
import { describe, expect, test } from 'vitest';
import { testServer } from '../../../tools/test-servers/index.js';
import { GarbageCollector } from './garbage-collector.js';
import { Store } from './store.js';
import { commit, deleting, KEEP_MINUTES, uploadSegment } from './testing/cluster.js';
import { ManualClock, temporaryDirectory } from './testing/index.js';
import { newStoreUrl, openS3, S3Proxy, type Fault } from './testing/s3-proxy.js';

const server = (await testServer('s3'))!;

/** Each has its own way to the server. */
async function twoProcesses() {
  const [url, clock] = [newStoreUrl(), new ManualClock()];
  const start = async (options = {}) => {
    const proxy = await S3Proxy.to(server);
    const objects = await openS3(proxy.server, url, options);
    const store = await Store.open(objects, { directory: temporaryDirectory(), clock });
    const index = store.index(await store.catalog.define('books', (schema) => schema ?? new Schema()));
    const collect = () => new GarbageCollector(store, KEEP_MINUTES * 60_000).collect();
    const namesIn = (part: string) => objects.list(`indexes/${index.uid}/${part}/`);
    return { proxy, objects, store, index, collect, namesIn };
  };
  return { clock, start, a: await start(), b: await start() };
}

describe.runIf(server)('the write protocol on a real S3 server', () => {
  test('a writer that stalls until its sequence is collected appends again, higher up', async () => {
    const { clock, a, b } = await twoProcesses();
    const stall = a.proxy.stall(/^PUT .*\/log\//);
    const late = a.index.log.append(deleting('late'));
    await stall.reached;
    await b.index.log.append(deleting('first'));
    await commit(b.index, { watermark: 1 });
    clock.advanceMinutes(KEEP_MINUTES + 1);
    await b.collect();
    expect(await b.namesIn('log')).toEqual([]);

    stall.resume();
    expect((await late).sequence).toBe(2);
    expect((await b.index.log.read(2))?.entries).toEqual([deleting('late')]);
  });

  test('an indexer that stalls until its generation is collected does not believe that it won', async () => {
    const { clock, start, a, b } = await twoProcesses();
    const stall = a.proxy.stall(/^PUT .*\/manifests\//);
    const late = commit(a.index, { watermark: 99 });
    await stall.reached;
    for (const watermark of [1, 2]) await commit(b.index, { watermark });
    clock.advanceMinutes(KEEP_MINUTES + 1);
    await b.collect();
    expect(await b.namesIn('manifests')).toHaveLength(1);

    stall.resume();
    expect(await late).toBeUndefined();
    const { manifests } = (await start()).index;
    expect(await manifests.atLeast(1)).toMatchObject({ generation: 2, watermark: 2 });
  });

  test.each(['times out', 'loses its connection'])('a put that %s and still succeeds counts once', async (how) => {
    const { proxy, index, namesIn } = await (await twoProcesses()).start({ idleTimeoutMs: 1000 });
    const loseAnswer: Fault = async (forward, response) => {
      await forward();
      if (how !== 'times out') response.destroy();
    };
    proxy.inject(/^PUT .*\/log\//, loseAnswer);
    proxy.inject(/^PUT .*\/manifests\//, loseAnswer);
    expect((await index.log.append(deleting('x'))).sequence).toBe(1);
    expect(await commit(index, { watermark: 1 })).toMatchObject({ generation: 1 });
    expect(proxy.count(/^PUT .*\/log\//)).toBeGreaterThan(1);
    expect(await namesIn('log')).toHaveLength(1);
  });

  test('a store that lets every racer win is refused by name', async () => {
    const proxy = await S3Proxy.to(server);
    const objects = await openS3(proxy.server);
    proxy.inject(/^PUT/, (forward) => forward().then(() => ({ status: 200 })), Infinity);
    const opening = Store.open(objects, { directory: temporaryDirectory() });
    await expect(opening).rejects.toMatchObject({ code: 'unsafe-store' });
    await expect(opening).rejects.toThrow(`The store ${objects.url} would lose writes`);
  });

  test('racing writers get every sequence once', async () => {
    const { a, b } = await twoProcesses();
    const write = async ({ index }: typeof a) => {
      const sequences = [];
      for (let n = 0; n < 10; n++) sequences.push((await index.log.append(deleting('x'))).sequence);
      return sequences;
    };
    const sequences = (await Promise.all([write(a), write(b)])).flat().sort((x, y) => x - y);
    expect(sequences).toEqual(Array.from({ length: 20 }, (_, n) => n + 1));
  });

  test('collection spares what a kept generation, a snapshot, a batch or an upload in flight needs', async () => {
    const { clock, a, b } = await twoProcesses();
    const { index } = a;
    const [held, dropped, live] = [await uploadSegment(index), await uploadSegment(index), await uploadSegment(index)];
    const snapshot = await commit(index, { segments: [held] });
    await a.store.catalog.setSnapshot(index.uid, 'backup', snapshot.generation);
    await commit(index, { segments: [dropped, live] });
    const [named] = [await index.blobs.put(Buffer.from('named')), await index.blobs.put(Buffer.from('orphan'))];
    await index.log.append({ kind: 'files', files: [{ id: 'f', stamp: '', size: 5, modified: 0, content: named }] });
    clock.advanceMinutes(30);
    const kept = await commit(index, { segments: [live] });
    clock.advanceMinutes(30);
    const latest = await commit(index, { segments: [] });
    const [inFlight, freshBlob] = [await uploadSegment(index), await index.blobs.put(Buffer.from('fresh'))];

    await b.collect();
    expect(await b.namesIn('segments')).toEqual([held.name, live.name, inFlight.name]);
    expect(await b.namesIn('blobs')).toEqual([named.blob, freshBlob.blob]);
    expect((await b.namesIn('manifests')).map(Number)).toEqual([snapshot, kept, latest].map((m) => m.generation));
    expect(await b.namesIn('log')).toHaveLength(1);

    await a.store.catalog.delete('books');
    await b.collect();
    expect(await b.objects.list('')).toEqual(['catalog/']);
  });
});
