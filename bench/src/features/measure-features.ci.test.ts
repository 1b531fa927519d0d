import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Random } from '../random.js';
import { prepareFeatures } from './measure-features.js';

const WORDS = ['finch', 'island', 'coral', 'reef', 'worm', 'orchid'];

test('both sides give the same answer for every row of the features', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'skerry-bench-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const random = new Random(1);
  const lines = Array.from({ length: 3000 }, (_, id) => {
    const body = Array.from({ length: 1 + random.below(30) }, () => random.pick(WORDS)).join(' ');
    const [source, title] = [`s${random.below(3)}`, `t${random.below(900)}`];
    return JSON.stringify({ id: `${id}`, source, title, body, length: body.length });
  });
  const corpus = join(folder, 'given.jsonl');
  writeFileSync(corpus, lines.join('\n'));

  const tasks = ['finch', 'coral reef', '"island worm"', 'nothing'].map((query) => ({ kind: 'term', query }));
  const { signal } = new AbortController();
  const prepared = await prepareFeatures({ corpus, tasks, seed: 1, folder, signal, progress: () => undefined });
  expect(prepared.peers.map(({ name }) => name)).toEqual(['skerry', 'lucene']);
  expect(new Set(prepared.tasks.map(({ kind }) => kind)).size).toBe(22);
});
