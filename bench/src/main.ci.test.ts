import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DiskDirectory, IndexReader } from '@skerry/engine';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { checkAgreement } from './agreement.js';
import { writeCorpus } from './corpus.js';
import { drawTasks } from './draw-tasks.js';
import { Peer } from './peer.js';
import { readTasks } from './tasks.js';

const REFERENCE = join(import.meta.dirname, '../../../shared/reference');
const MAIN = join(import.meta.dirname, '../dist/main.js');

const folder = mkdtempSync(join(tmpdir(), 'skerry-bench-test-'));
const corpus = join(folder, 'corpus.jsonl');

const reference = (script, ...args) =>
  execFileSync(process.execPath, [join(REFERENCE, script), ...args], { maxBuffer: Infinity });
const bench = (args, env = process.env) => spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8', env });
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

function file(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

beforeAll(() => writeCorpus(corpus, 2));
afterAll(() => rmSync(folder, { recursive: true }));

it('builds the reference corpus and draws the reference queries', async () => {
  expect(digest(readFileSync(corpus))).toBe(digest(reference('make-corpus.mjs', '--scale', '2')));
  const expected = readTasks(file('expected.tsv', reference('make-queries.mjs', corpus, '--seed', '7')));
  expect(await drawTasks(corpus, 7)).toEqual(expected);
});

it('times both sides on given files, and ends with a line of JSON', () => {
  const small = file('small.jsonl', readFileSync(corpus, 'utf8').split('\n', 2000).join('\n'));
  const queries = [file('a.tsv', 'term\tthe\r\n\r\nterm\tof\r\n'), file('b.tsv', 'phrase\t"of the"')];
  const { status, stdout, stderr } = bench([
    '--corpus',
    small,
    ...queries.flatMap((path) => ['--queries', path]),
    '--warm-up-ms=100',
    '--json',
  ]);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^skerry against Lucene 8\.\d+\.\d+, 2,000 documents/);

  const positive = expect.toSatisfy((figure) => figure > 0);
  const times = { top10: positive, count: positive };
  const side = { indexSeconds: positive, bytes: positive, queries: { term: times, phrase: times } };
  expect(JSON.parse(stdout.trim().split('\n').at(-1))).toEqual({ skerry: side, lucene: side });
});

it('gives the same answers as Lucene from unmerged segments with updates', async () => {
  const small = file('small.jsonl', readFileSync(corpus, 'utf8').split('\n', 2005).join('\n'));
  const tasksFile = file('updated.tsv', 'term\tthe\nor\tsee also\nphrase\t"of the"');
  const { signal } = new AbortController();
  const peers = [Peer.skerry(folder, signal), Peer.lucene(folder, signal)];
  const [ours, theirs] = await Promise.all(
    peers.map(async (peer) => {
      expect(await peer.indexAndUpdate(small, 201)).toMatchObject({ documents: 2005 });
      return peer.answer(tasksFile);
    }),
  );
  expect(() => checkAgreement(readTasks(tasksFile), ours, theirs)).not.toThrow();
  using reader = await IndexReader.open(new DiskDirectory(join(folder, 'skerry')));
  expect(reader.leaves.map(({ segment }) => segment.maxDoc)).toEqual([...Array(9).fill(201), 196, 201]);
});

it('times nothing when the answers differ', () => {
  // skerry keeps one document for an id, and the Lucene peer keeps both.
  const twins = file('twins.jsonl', '{"id":"a","source":"s","title":"t","body":"b","length":1}\n'.repeat(2));
  const { status, stdout, stderr } = bench(['--corpus', twins, '--queries', file('twins.tsv', 'term\tb')]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain('b: counts 1, Lucene 2');
});

it('names a missing package in one line', () => {
  const { status, stderr } = bench([], { PATH: folder });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^[^\n]*apt-get install --no-install-recommends default-jdk-headless\n$/);
});
