import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { checkAgreement } from './agreement.js';
import { CORPUS_PACKAGES, writeCorpus } from './corpus.js';
import { requirePackages } from './debian.js';
import { drawTasks } from './draw-tasks.js';
import { measureFeatures } from './features/measure-features.js';
import { parseOptions, type Options } from './options.js';
import { LUCENE_PACKAGES, Peer, type Indexed } from './peer.js';
import { formatJson, formatTables, type Results } from './report.js';
import { runBenchmark } from './run-benchmark.js';
import { readTasks, writeTasks } from './tasks.js';

const progress = (doing: string): void => console.error(`${doing}…`);

async function measure(options: Options, folder: string, signal: AbortSignal): Promise<[Results, features?: string]> {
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
  const tasks = givenTasks ?? (await drawTasks(corpus, options.seed));
  const tasksFile = join(folder, 'queries.tsv');
  writeTasks(tasksFile, tasks);

  const skerry = Peer.skerry(folder, signal);
  const lucene = Peer.lucene(folder, signal);
  const indexes = new Map<Peer, Indexed>();
  for (const peer of [skerry, lucene].filter(({ name }) => name === (options.only ?? name))) {
    progress(`Indexing with ${peer.name}`);
    indexes.set(peer, await peer.index(corpus));
  }

  if (!options.only) {
    progress(`Comparing the answers to ${tasks.length} queries`);
    checkAgreement(tasks, await skerry.answer(tasksFile), await lucene.answer(tasksFile));
  }

  const results: Results = {};
  for (const [peer, indexed] of indexes) {
    progress(`Timing ${peer.name}`);
    results[peer.name] = { ...indexed, queries: await peer.time(tasksFile) };
  }
  if (!options.features) return [results];

  const own = mkdtempSync(join(folder, 'features-'));
  const { seed, only } = options;
  return [results, await measureFeatures({ corpus, tasks, seed, only, folder: own, signal, progress })];
}

const options = parseOptions();
await runBenchmark(async (folder, signal) => {
  const [results, features] = await measure(options, folder, signal);
  console.log(formatTables(results));
  if (features) console.log(`\n${features}`);
  if (options.json) console.log(formatJson(results));
});
