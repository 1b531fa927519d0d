import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { checkAgreement } from './agreement.js';
import { CORPUS_PACKAGES, countDocuments, writeCorpus } from './corpus.js';
import { requirePackages } from './debian.js';
import { drawTasks } from './draw-tasks.js';
import { measureFeatures } from './features/measure-features.js';
import { measureLibraries } from './libraries.js';
import { parseOptions, type Options } from './options.js';
import { LUCENE_PACKAGES, Peer, type Indexed } from './peer.js';
import { formatFootprint, formatJson, formatTables, type Results } from './report.js';
import { progress, runBenchmark } from './run-benchmark.js';
import { readTasks, writeTasks, type Task } from './tasks.js';

/** How many segments `--updated` leaves, before the one that holds the updates. */
const UNMERGED_SEGMENTS = 10;

interface Run extends Pick<Options, 'only' | 'updated' | 'seed' | 'warmUpMs'> {
  readonly corpus: string;
  readonly tasks: readonly Task[];
  readonly folder: string;
  readonly signal: AbortSignal;
}

async function compare({ corpus, tasks, folder, signal, only, updated, warmUpMs }: Run): Promise<Results> {
  const tasksFile = join(folder, 'queries.tsv');
  writeTasks(tasksFile, tasks);

  const skerry = Peer.skerry(folder, signal);
  const lucene = Peer.lucene(folder, signal);
  const segmentDocuments = updated && Math.ceil((await countDocuments(corpus)) / UNMERGED_SEGMENTS);
  const indexes = new Map<Peer, Indexed>();
  for (const peer of [skerry, lucene].filter(({ name }) => name === (only ?? name))) {
    progress(`Indexing with ${peer.name}`);
    indexes.set(peer, await (segmentDocuments ? peer.indexAndUpdate(corpus, segmentDocuments) : peer.index(corpus)));
  }

  if (!only) {
    progress(`Comparing the answers to ${tasks.length} queries`);
    checkAgreement(tasks, await skerry.answer(tasksFile), await lucene.answer(tasksFile));
  }

  const results: Results = {};
  for (const [peer, indexed] of indexes) {
    progress(`Timing ${peer.name}`);
    results[peer.name] = { ...indexed, ...(await peer.time(tasksFile, warmUpMs)) };
  }
  return results;
}

/** What a scaled corpus's indexing time is a multiple of. */
async function indexUnscaled({ folder, signal }: Run): Promise<Indexed> {
  progress('Indexing the unscaled corpus with skerry');
  const own = mkdtempSync(join(folder, 'unscaled-'));
  await writeCorpus(join(own, 'corpus.jsonl'), 1);
  return Peer.skerry(own, signal).index(join(own, 'corpus.jsonl'));
}

const options = parseOptions();
await runBenchmark(async (folder, signal) => {
  requirePackages({
    ...(options.corpus ? {} : CORPUS_PACKAGES),
    ...(options.only === 'skerry' ? {} : LUCENE_PACKAGES),
  });
  const givenTasks = options.queries?.flatMap(readTasks);
  const corpus = options.corpus ?? join(folder, 'corpus.jsonl');
  if (!options.corpus) {
    progress('Building the corpus');
    await writeCorpus(corpus, options.scale);
  }
  const run = { ...options, corpus, tasks: givenTasks ?? (await drawTasks(corpus, options.seed)), folder, signal };

  const results = await compare(run);
  const tables = [formatTables(results)];
  if (results.skerry && !options.updated) {
    tables.push(formatFootprint(results.skerry, options.scale > 1 ? await indexUnscaled(run) : undefined));
  }
  if (options.libraries) tables.push(await measureLibraries({ ...run, progress }));
  if (options.features) {
    tables.push(await measureFeatures({ ...run, folder: mkdtempSync(join(folder, 'features-')), progress }));
  }
  console.log(tables.join('\n\n'));
  if (options.json) console.log(formatJson(results));
});
