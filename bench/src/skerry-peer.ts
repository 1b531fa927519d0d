// skerry's side of the benchmark, through the public library. It takes the arguments of java/LucenePeer.java.
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  DiskDirectory,
  EngineError,
  IndexReader,
  IndexSearcher,
  IndexWriter,
  parseQuery,
  type Query,
  type SchemaDefinition,
} from '@skerry/engine';
import { BenchError } from './bench-error.js';
import type { Answer, Indexed, Timings } from './peer.js';
import { readTasks } from './tasks.js';

const WARM_UP_MILLISECONDS = 10_000;
const TIMED_ROUNDS = 7;
const TOP_TEN = { limit: 10 };

const SCHEMA: SchemaDefinition = {
  fields: {
    source: { type: 'keyword' },
    title: { type: 'text', analyzer: 'standard' },
    body: { type: 'text', analyzer: 'standard' },
    length: { type: 'long' },
  },
  defaultFields: ['body'],
};

/** A parsed query, and its best times so far in milliseconds. */
interface Trial {
  readonly kind: string;
  readonly query: Query;
  top10: number;
  count: number;
}

async function index(folder: string, corpus: string, threads: number): Promise<Indexed> {
  const start = performance.now();
  await using writer = await IndexWriter.open(new DiskDirectory(folder), { schema: SCHEMA, threads });
  const { accepted, rejected } = await writer.addJsonLines(createReadStream(corpus, { highWaterMark: 1 << 20 }));
  if (rejected[0]) throw new BenchError(`Line ${rejected[0].line} of ${corpus}: ${rejected[0].detail}`);
  await writer.commit();
  const indexSeconds = (performance.now() - start) / 1000;
  await writer.forceMerge(1);
  await writer.close();
  const bytes = readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  return { documents: accepted, indexSeconds, bytes };
}

function answer(searcher: IndexSearcher, trials: readonly Trial[]): Answer[] {
  return trials.map(({ query }) => ({
    total: searcher.count(query),
    scores: searcher.search(query, TOP_TEN).hits.map((hit) => hit.score),
  }));
}

function round(searcher: IndexSearcher, trials: readonly Trial[]): void {
  for (const trial of trials) {
    const start = performance.now();
    searcher.search(trial.query, TOP_TEN);
    const ranked = performance.now();
    searcher.count(trial.query);
    trial.count = Math.min(trial.count, performance.now() - ranked);
    trial.top10 = Math.min(trial.top10, ranked - start);
  }
}

function time(searcher: IndexSearcher, trials: readonly Trial[]): Timings {
  for (const start = performance.now(); performance.now() - start < WARM_UP_MILLISECONDS;) round(searcher, trials);
  for (const trial of trials) trial.top10 = trial.count = Infinity;
  for (let i = 0; i < TIMED_ROUNDS; i++) round(searcher, trials);

  const meanMicroseconds = (kind: string, measure: 'top10' | 'count'): number => {
    const ofKind = trials.filter((trial) => trial.kind === kind);
    return Math.round((ofKind.reduce((sum, trial) => sum + trial[measure], 0) / ofKind.length) * 1e6) / 1e3;
  };
  const kinds = [...new Set(trials.map((trial) => trial.kind))];
  return Object.fromEntries(
    kinds.map((kind) => [kind, { top10: meanMicroseconds(kind, 'top10'), count: meanMicroseconds(kind, 'count') }]),
  );
}

function parseTrials(tasksFile: string, { schema }: IndexReader): Trial[] {
  return readTasks(tasksFile).map(({ kind, query }) => {
    try {
      return { kind, query: parseQuery(query, { schema }), top10: Infinity, count: Infinity };
    } catch (error) {
      throw error instanceof EngineError ? new BenchError(`Cannot parse '${query}': ${error.message}`) : error;
    }
  });
}

async function run([step, folder = '', input = '', threads]: string[]): Promise<Indexed | Answer[] | Timings> {
  if (step === 'index') return index(folder, input, Number(threads));
  using reader = await IndexReader.open(new DiskDirectory(folder));
  return (step === 'answer' ? answer : time)(new IndexSearcher(reader), parseTrials(input, reader));
}

try {
  console.log(JSON.stringify(await run(process.argv.slice(2))));
} catch (error) {
  console.error(error instanceof BenchError ? error.message : error);
  process.exitCode = 1;
}
