// Queries drawn from a corpus. Words come from three bands of document frequency, so that every kind has costly and
// cheap cases. Phrases are runs of words that stand in the corpus.
import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { BenchError } from './bench-error.js';
import { Random } from './random.js';
import type { Task } from './tasks.js';

const SAMPLE_SIZE = 40_000;
const TASKS_OF_A_KIND = 60;
const MAX_TRIES_FOR_A_RUN = 100_000;

const isWord = (word: string): boolean => /^[a-z]{2,}$/.test(word);
const tooSmall = (): BenchError =>
  new BenchError('The corpus has too little English text to draw queries from: pass --queries.');

function bodyOf(line: string): string | undefined {
  try {
    const { body } = JSON.parse(line) as { body?: unknown };
    return typeof body === 'string' ? body : undefined;
  } catch {
    return undefined;
  }
}

async function sampleDocuments(corpus: string): Promise<string[][]> {
  const documents: string[][] = [];
  const input = createReadStream(corpus);
  for await (const line of createInterface({ input })) {
    if (line.trim() === '') continue;
    const body = bodyOf(line);
    if (body === undefined)
      throw new BenchError(`Document ${documents.length + 1} of ${corpus} is not JSON with a "body".`);
    if (documents.push(body.toLowerCase().split(' ')) === SAMPLE_SIZE) break;
  }
  input.destroy();
  return documents;
}

function wordsByFrequency(documents: readonly string[][]): string[] {
  const frequencies = new Map<string, number>();
  for (const words of documents) {
    for (const word of new Set(words.filter(isWord))) frequencies.set(word, (frequencies.get(word) ?? 0) + 1);
  }
  return [...frequencies].sort(([, a], [, b]) => b - a).map(([word]) => word);
}

function queryMakers(documents: readonly string[][], random: Random): Record<string, () => string> {
  const band = (words: string[]): (() => string) => {
    if (words.length === 0) throw tooSmall();
    return () => random.pick(words);
  };
  const ranked = wordsByFrequency(documents);
  const high = band(ranked.slice(0, 60));
  const medium = band(ranked.slice(60, 1000));
  const low = band(ranked.slice(1000, 10_000));
  const long = band(ranked.slice(0, 5000).filter((word) => word.length >= 7));
  const any = (): string => random.pick([high, medium, low])();

  function run(length: number): string[] {
    for (let tries = 0; tries < MAX_TRIES_FOR_A_RUN; tries++) {
      const words = random.pick(documents);
      const start = random.below(words.length);
      const found = words.slice(start, start + length);
      if (new Set(found).size === length && found.every(isWord)) return found;
    }
    throw tooSmall();
  }

  const pair = (first: () => string, second: () => string): string[] => [first(), second()];
  return {
    term: any,
    and: () => `+${random.pick([pair(high, high), pair(high, medium), pair(high, low), run(3)]).join(' +')}`,
    or: () => random.pick([pair(high, medium), pair(high, low), [medium(), medium(), low()]]).join(' '),
    sentence: () => run(6 + random.below(4)).join(' '),
    phrase: () => `"${run(2 + random.below(2)).join(' ')}"`,
    sloppy: () => `"${run(2).join(' ')}"~${1 + random.below(4)}`,
    not: () => `+${any()} -${high()}`,
    nested: () => `+(${medium()} OR ${low()}^3) +(${high()} OR title:${medium()}) ${any()}`,
    filtered: () => `+${any()} +length:[${random.below(300)} TO ${300 + random.below(900)}]`,
    prefix: () => `${long().slice(0, 3 + random.below(2))}*`,
    wildcard: () => long().replace(/^(..).(.).*(.)$/, '$1?$2*$3'),
    fuzzy: () => `${long().replace(/^(...)(.)(.)/, '$1$3$2')}~1`,
  };
}

/** Draws 60 queries of each of 12 kinds. */
export async function drawTasks(corpus: string, seed: number): Promise<Task[]> {
  const makers = queryMakers(await sampleDocuments(corpus), new Random(seed * 7919 + 1));
  return Object.entries(makers).flatMap(([kind, make]) =>
    Array.from({ length: TASKS_OF_A_KIND }, () => ({ kind, query: make() })),
  );
}
