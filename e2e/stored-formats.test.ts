import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkIndex, DiskDirectory, IndexReader, IndexSearcher, IndexWriter, resolveQuery } from '@skerry/engine';
import { describe, expect, onTestFinished, test } from 'vitest';
import { asStored, FIRST, idsOf, LIVE, SEARCHES } from './stored-formats/sample.js';
import { skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const RELEASES = join(import.meta.dirname, 'stored-formats/releases');

/** Those with children, and those with every field. */
const isSpecial = ({ n }: { n: number }) => n < 4 || n % 100 === 0;

describe.each(readdirSync(RELEASES))('what release %s wrote', (release) => {
  function copyOf(part: string): string {
    const scratch = new Scratch();
    onTestFinished(() => scratch.remove());
    cpSync(join(RELEASES, release, part), scratch.path(part), { recursive: true });
    return scratch.path(part);
  }

  test('a store is sound, its log is applied, and it is searched and merged', async () => {
    const data = join(copyOf('store'), '..');
    const { code, stdout } = await skerry(['check', '--data', data, '--json']);
    expect([code, JSON.parse(stdout).indexes]).toMatchObject([0, [{ pendingBatches: 3 }, { pendingBatches: 1 }]]);

    const server = await Server.start({ data, flags: ['--index-threads', '1', '--search-threads', '1'] });
    onTestFinished(() => server.stop('SIGKILL'));
    for (const index of ['birds', 'papers']) await server.ok('DELETE', `${index}/documents/none?wait=true`);
    const search = async (index: string, request: object) =>
      (await server.ok('POST', `${index}/search`, { limit: 2000, ...request })).hits;
    const holdsTheSample = async () => {
      for (const [query, matches] of SEARCHES) {
        const hits = await search('birds', { query, return: [] });
        expect([query, idsOf(hits)]).toEqual([query, idsOf(LIVE.filter(matches))]);
      }
      for (const bird of LIVE.filter(isSpecial)) {
        expect(await server.ok('GET', `birds/documents/${bird.id}`)).toEqual(asStored(bird));
      }
      expect(await server.ok('GET', 'birds/failures')).toMatchObject([{ id: 'unfit', reason: 'invalid' }]);
      expect(idsOf(await search('birds', { snapshot: 'first', return: [] }))).toEqual(idsOf(FIRST));
    };
    await holdsTheSample();
    expect(await server.ok('POST', 'birds/merge', { maxSegments: 1 })).toMatchObject({ segments: 2 });
    await holdsTheSample();
    for (const query of ['finch', 'patternKeys:(r1 OR r2) AND ringer:ada']) {
      expect(idsOf(await search('papers', { query }))).toEqual(['applied.txt', 'waiting.txt']);
    }
    expect(await server.ok('GET', 'papers/failures')).toMatchObject([
      { id: 'lost.txt', detail: expect.stringContaining('a repair has given it up') },
      { id: 'moved.txt', reason: 'unreadable' },
      { id: 'vast.txt', reason: 'too-large' },
    ]);
    // Only its tombstone lets the deleted index be collected.
    await expect.poll(() => readdirSync(join(data, 'store/indexes')), { timeout: 60_000 }).toHaveLength(2);
  });

  test('a library index is sound, and is searched and merged', async () => {
    const directory = new DiskDirectory(copyOf('library'));
    expect((await checkIndex(directory)).sound).toBe(true);
    const holds = async (birds: typeof LIVE, commit?: string) => {
      const reader = await IndexReader.open(directory, { commit });
      const searcher = new IndexSearcher(reader);
      for (const [query, matches] of commit ? SEARCHES.slice(0, 3) : SEARCHES) {
        const { hits } = searcher.search(resolveQuery(query, { schema: reader.schema }), { limit: 2000 });
        expect([query, idsOf(hits.map((hit) => reader.document(hit)))]).toEqual([query, idsOf(birds.filter(matches))]);
      }
      for (const bird of birds.filter(isSpecial)) expect(reader.get(bird.id, { lazy: true })).toEqual(asStored(bird));
      expect(reader.userData).toEqual(commit ? {} : { source: 'sample' });
      reader.close();
    };
    await holds(LIVE);
    const writer = await IndexWriter.open(directory, { threads: 0 });
    await writer.forceMerge();
    await writer.close();
    await holds(LIVE);
    await holds(FIRST, 'first');
  });

  test.each([
    ['commit', /^commit.*2/],
    ['snapshots', /snapshots/],
  ])('a library refuses a %s file of a newer format', async (kind, name) => {
    const folder = copyOf('library');
    const path = join(
      folder,
      readdirSync(folder).find((file) => name.test(file))!,
    );
    writeFileSync(path, readFileSync(path, 'utf8').replace(new RegExp(`^skerry-${kind} \\d+`), `skerry-${kind} 99`));
    const refusal = { code: 'unsupported-format', message: expect.stringContaining('format version 99') };
    await expect(IndexWriter.open(new DiskDirectory(folder), { threads: 0 })).rejects.toMatchObject(refusal);
  });
});
