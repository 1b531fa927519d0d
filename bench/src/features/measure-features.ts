import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isClose, refuseDifferences } from '../agreement.js';
import { Peer } from '../peer.js';
import { ratio, table } from '../report.js';
import type { Task } from '../tasks.js';
import { featureTasks, writeFeatureCorpus, type FeatureAnswer, type FeatureTask } from './feature-tasks.js';

export interface FeatureRun {
  readonly corpus: string;
  readonly tasks: readonly Task[];
  readonly seed: number;
  /** An empty one, for the features' own corpus and indexes. */
  readonly folder: string;
  readonly only?: Peer['name'];
  readonly signal: AbortSignal;
  readonly progress: (doing: string) => void;
}

interface Prepared {
  readonly peers: readonly Peer[];
  readonly tasks: readonly FeatureTask[];
  readonly tasksFile: string;
}

/** Builds indexes of its own, so the main figures are the same with it and without, and compares the answers. */
export async function prepareFeatures(run: FeatureRun): Promise<Prepared> {
  const { folder, only, signal, progress } = run;
  const corpus = join(folder, 'corpus.jsonl');
  const tasksFile = join(folder, 'tasks.json');
  const tasks = featureTasks(run.tasks, run.seed);
  await writeFeatureCorpus(run.corpus, corpus);
  writeFileSync(tasksFile, JSON.stringify(tasks));

  const skerry = Peer.skerry(folder, signal, 'features/skerry-features.js');
  const lucene = Peer.lucene(folder, signal, 'LuceneFeatures.java');
  const peers = [skerry, lucene].filter(({ name }) => name === (only ?? name));
  for (const peer of peers) {
    progress(`Indexing for sorts, facets, groups and places with ${peer.name}`);
    await peer.run('index', corpus);
  }
  if (!only) {
    progress(`Comparing the answers to ${tasks.length} searches`);
    checkFeatureAgreement(tasks, await skerry.run('answer', tasksFile), await lucene.run('answer', tasksFile));
  }
  return { peers, tasks, tasksFile };
}

/** Gives a table of the times. */
export async function measureFeatures(run: FeatureRun): Promise<string> {
  const { peers, tasks, tasksFile } = await prepareFeatures(run);
  const times = new Map<string, number[]>();
  for (const peer of peers) {
    run.progress(`Timing ${peer.name}`);
    times.set(peer.name === 'lucene' ? 'Lucene' : peer.name, await peer.run('time', tasksFile));
  }
  return formatFeatures(tasks, times);
}

export function checkFeatureAgreement(
  tasks: readonly FeatureTask[],
  skerry: readonly FeatureAnswer[],
  lucene: readonly FeatureAnswer[],
): void {
  const differences = tasks.flatMap(({ kind, query }, i) => {
    const [ours, theirs] = [skerry[i], lucene[i]] as [FeatureAnswer, FeatureAnswer];
    const agree =
      JSON.stringify(ours.exact) === JSON.stringify(theirs.exact) &&
      ours.close.length === theirs.close.length &&
      theirs.close.every((figure, rank) => isClose(ours.close[rank], figure));
    return agree ? [] : `  ${kind}, ${query}: ${JSON.stringify(ours)}, Lucene ${JSON.stringify(theirs)}`;
  });
  refuseDifferences(differences, tasks.length);
}

function formatFeatures(tasks: readonly Task[], times: ReadonlyMap<string, readonly number[]>): string {
  const rows = [...new Set(tasks.map(({ kind }) => kind))].map((kind) => {
    const means = [...times.values()].map((micros) => {
      const ofKind = micros.filter((_, i) => tasks[i]?.kind === kind);
      return ofKind.reduce((sum, time) => sum + time) / ofKind.length;
    });
    const [skerry, lucene] = means;
    return [kind, ...means.map((mean) => mean.toFixed(1)), ...(skerry && lucene ? [ratio(skerry, lucene)] : [])];
  });
  return table([['mean µs', ...times.keys(), ...(times.size > 1 ? ['ratio'] : [])], ...rows]);
}
