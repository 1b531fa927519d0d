import { createReadStream, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, it, onTestFinished } from 'vitest';
import { DiskDirectory } from './disk-directory.js';
import { IndexReplica, replicationPoint } from './index-replica.js';
import { IndexWriter } from './index-writer.js';

it('follows a primary through a rollback, and leaves an index that a writer can take over', async () => {
  const root = mkdtempSync(join(tmpdir(), 'skerry-replica-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const [primary, copy] = ['primary', 'copy'].map((name) => new DiskDirectory(join(root, name)));
  const replica = await IndexReplica.open(copy);
  async function replicate(writer) {
    using source = await writer.openReader();
    const point = JSON.parse(JSON.stringify(replicationPoint(source)));
    const missing = await replica.missingFiles(point);
    for (const file of missing) await replica.receive(file, createReadStream(join(primary.path, file)));
    using reader = await replica.install(point);
    return [missing.length, ['a', 'b', 'c'].filter((id) => reader.get(id)).join('')];
  }

  let writer = await IndexWriter.open(primary, { threads: 0 });
  for (const id of 'abc') await writer.add({ id });
  await writer.commit();
  await writer.delete('a');
  expect(await replicate(writer)).toEqual([1, 'bc']);
  await writer.rollback();
  writer = await IndexWriter.open(primary, { threads: 0 });
  await writer.delete('b');
  expect(await replicate(writer)).toEqual([0, 'ac']);
  await writer.close();

  await expect(replica.receive('../x.segment', Readable.from([Buffer.of(1)]))).rejects.toThrow('not the name');
  expect(readdirSync(root).sort()).toEqual(['copy', 'primary']);
  await replica.close();

  await using promoted = await IndexWriter.open(copy, { threads: 0 });
  await promoted.add({ id: 'c', isNew: true });
  using reader = await promoted.openReader();
  expect([reader.liveCount, reader.get('c').isNew]).toEqual([2, true]);
});
