// skerry's side of the benchmark, through the public library. It takes the arguments of java/LucenePeer.java.
import { createReadStream, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import {
  DiskDirectory,
  EngineError,
  IndexReader,
  IndexSearcher,
  IndexWriter,
  parseQuery,
  type Query,
  TieredMergePolicy,
} from '@skerry/engine';
import { BenchError } from './bench-error.js';
import { bestTimes, USUAL_METHOD } from './best-times.js';
import { CORPUS_SCHEMA } from './corpus-schema.js';
import type { Answer, Indexed, Timed } from './peer.js';
import { readTasks, type Task } from './tasks.js';

const TOP_TEN = { limit: 10 };
const UPDATE_EVERY = 10;
const NO_MERGES = new TieredMergePolicy({ segmentsPerTier: 1000 });

const peakBytes = (): number => process.resourceUsage().maxRSS * 1024;
const bytesIn = (folder: string): number =>
  readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);

async function addCorpus(writer: IndexWriter, corpus: string): Promise<number> {
  const { accepted, rejected } = await writer.addJsonLines(createReadStream(corpus, { highWaterMark: 1 << 20 }));
  if (rejected[0]) throw new BenchError(`Line ${rejected[0].line} of ${corpus}: ${rejected[0].detail}`);
  return accepted;
}

async function index(folder: string, corpus: string, threads: number): Promise<Indexed> {
  const start = performance.now();
  await using writer = await IndexWriter.open(new DiskDirectory(folder), { schema: CORPUS_SCHEMA, threads });
  const documents = await addCorpus(writer, corpus);
  await writer.commit();
  const indexSeconds = (performance.now() - start) / 1000;
  await writer.forceMerge(1);
  await writer.close();
  return { documents, indexSeconds, bytes: bytesIn(folder), peakBytes: peakBytes() };
}

/** One thread and no merges, so that both sides end with the very same segments. */
async function indexAndUpdate(folder: string, corpus: string, segmentDocuments: number): Promise<Indexed> {
  const start = performance.now();
  await using writer = await IndexWriter.open(new DiskDirectory(folder), {
    schema: CORPUS_SCHEMA,
    threads: 0,
    bufferBytes: 1 << 30,
    bufferDocuments: segmentDocuments,
    mergePolicy: NO_MERGES,
  });
  const documents = await addCorpus(writer, corpus);
  await writer.commit();
  let place = 0;
  for await (const line of createInterface(createReadStream(corpus))) {
    if (line.trim() !== '' && place++ % UPDATE_EVERY === 0) await writer.add(line);
  }
  await writer.close();
  return { documents, indexSeconds: (performance.now() - start) / 1000, bytes: bytesIn(folder) };
}

function parse({ query }: Task, { schema }: IndexReader): Query {
  try {
    return parseQuery(query, { schema });
  } catch (error) {
    throw error instanceof EngineError ? new BenchError(`Cannot parse '${query}': ${error.message}`) : error;
  }
}

function answer(reader: IndexReader, tasks: readonly Task[]): Answer[] {
  const searcher = new IndexSearcher(reader);
  return tasks.map((task) => {
    const query = parse(task, reader);
    return { total: searcher.count(query), scores: searcher.search(query, TOP_TEN).hits.map((hit) => hit.score) };
  });
}

function time(reader: IndexReader, tasks: readonly Task[], warmUpMs: number): Timed {
  const searcher = new IndexSearcher(reader);
  for (const hit of searcher.search(parse(tasks[0]!, reader), TOP_TEN).hits) reader.document(hit);
  const firstAnswerSeconds = process.uptime();

  const trials = tasks.map((task) => {
    const query = parse(task, reader);
    return {
      kind: task.kind,
      runs: { top10: () => searcher.search(query, TOP_TEN), count: () => searcher.count(query) },
    };
  });
  return {
    queries: bestTimes(trials, { ...USUAL_METHOD, warmUpMs }),
    firstAnswerSeconds,
    searchPeakBytes: peakBytes(),
  };
}

async function run([step, folder = '', input = '', number]: string[]): Promise<Indexed | Answer[] | Timed> {
  if (step === 'index') return index(folder, input, Number(number));
  if (step === 'update') return indexAndUpdate(folder, input, Number(number));
  using reader = await IndexReader.open(new DiskDirectory(folder));
  const tasks = readTasks(input);
  return step === 'answer' ? answer(reader, tasks) : time(reader, tasks, Number(number));
}

try {
  console.log(JSON.stringify(await run(process.argv.slice(2))));
} catch (error) {
  console.error(error instanceof BenchError ? error.message : error);
  process.exitCode = 1;
}
