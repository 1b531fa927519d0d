import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const REFERENCE = join(import.meta.dirname, '../../shared/reference');
const QUERIES = 720 + 962;
const TIMEOUT = 600_000;

const scratch = new Scratch();
const run = (command, ...args) => promisify(execFile)(command, args, { maxBuffer: Infinity });
const script = (name, ...args) => run(process.execPath, join(REFERENCE, name), ...args);
const lucene = (step, ...args) => run('bash', join(REFERENCE, 'lucene'), step, scratch.path('lucene'), ...args);

let corpus;
let answers;
let server;

beforeAll(async () => {
  corpus = scratch.write('corpus.jsonl', (await script('make-corpus.mjs', '--sources', 'foldoc,linux')).stdout);
  const drawn = (await script('make-queries.mjs', corpus)).stdout;
  const queries = scratch.write('queries.tsv', drawn + readFileSync(join(REFERENCE, 'benchmark-game-queries.tsv')));
  await lucene('index', corpus, '2');
  answers = scratch.write('answers.jsonl', (await lucene('answer', queries)).stdout);
  server = await Server.start();
}, TIMEOUT);

afterAll(async () => {
  await server?.stop();
  scratch.remove();
});

it.each([1, 3])("gives Lucene's totals and top ten on %i shards", { timeout: TIMEOUT }, async (shards) => {
  const target = ['--url', server.url, '--index', `reference-${shards}`, '--shards', String(shards)];
  // The script prints each disagreement before it fails, and that list is the useful part of a failure.
  const { stdout, stderr } = await script('compare.mjs', answers, '--load', corpus, ...target).catch((error) => error);
  expect(stdout, stderr).toBe(`${QUERIES} of ${QUERIES} queries agree with Lucene\n`);
});
