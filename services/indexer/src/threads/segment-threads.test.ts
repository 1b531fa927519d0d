import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { cluster, deleting, putting } from '../testing/test-process.js';
import { SegmentThreads } from './segment-threads.js';

test('builds, commits and merges on threads, and refuses work once closed', async () => {
  const work = new SegmentThreads(1);
  onTestFinished(() => work.close());
  const a = await cluster({ work }).start();
  await a.write(putting({ id: 'large', text: 'finch '.repeat(200_000) }));
  for (let n = 0; n < 12; n++) await a.write(putting({ id: `d${n}`, text: 'finch' }));
  await a.write(deleting('d3'));
  await a.merge();
  expect(await a.documents('finch')).toHaveLength(12);
  expect(a.index.manifests.current.segments.length).toBeLessThan(12);
  expect(readdirSync(a.store.scratchDirectory)).toEqual([]);

  await work.close();
  await expect(a.write(putting({ id: 'late' }))).rejects.toThrow('has stopped');
});
