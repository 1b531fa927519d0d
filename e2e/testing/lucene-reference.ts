import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import type { Scratch } from './scratch.js';

export const SHARED = join(import.meta.dirname, '../../../shared');
const REFERENCE = join(SHARED, 'reference');
const QUERIES = 720 + 962;

/** The paths of a corpus and of Lucene's answers about it. */
export interface Reference {
  readonly corpus: string;
  readonly answers: string;
}

const run = (command, ...args) => promisify(execFile)(command, args, { maxBuffer: Infinity });
const script = (name, ...args) => run(process.execPath, join(REFERENCE, name), ...args);

/** A small one, unless `REFERENCE` names a folder with a ready corpus.jsonl and answers.jsonl. */
export async function makeReference(scratch: Scratch): Promise<Reference> {
  const ready = process.env.REFERENCE;
  if (ready) return { corpus: join(ready, 'corpus.jsonl'), answers: join(ready, 'answers.jsonl') };
  const lucene = (step, ...args) => run('bash', join(REFERENCE, 'lucene'), step, scratch.path('lucene'), ...args);
  const corpus = scratch.write('corpus.jsonl', (await script('make-corpus.mjs', '--sources', 'foldoc,linux')).stdout);
  const drawn = (await script('make-queries.mjs', corpus)).stdout;
  const queries = scratch.write('queries.tsv', drawn + readFileSync(join(REFERENCE, 'benchmark-game-queries.tsv')));
  await lucene('index', corpus, '2');
  return { corpus, answers: scratch.write('answers.jsonl', (await lucene('answer', queries)).stdout) };
}

export async function expectAgreement({ answers }: Reference, ...flags: string[]): Promise<void> {
  // The script prints each disagreement before it fails, and that list is the useful part of a failure.
  const { stdout, stderr } = await script('compare.mjs', answers, ...flags).catch((error) => error);
  expect(stdout, stderr).toBe(`${QUERIES} of ${QUERIES} queries agree with Lucene\n`);
}
