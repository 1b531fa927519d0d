import { join } from 'node:path';
import { Peer, type Timed } from './peer.js';
import { table } from './report.js';
import { type Task, writeTasks } from './tasks.js';

export interface LibraryResult {
  readonly indexSeconds: number;
  readonly peakBytes: number;
  readonly queries: Record<string, { readonly top10: number }>;
}

interface LibraryRun {
  readonly corpus: string;
  readonly tasks: readonly Task[];
  readonly folder: string;
  readonly signal: AbortSignal;
  readonly progress: (doing: string) => void;
}

/** All of them would keep these libraries busy for many minutes. */
const TASKS_OF_A_KIND = 10;

/** Gives a table of skerry, whose index is in the folder already, beside MiniSearch and Orama. Answers differ. */
export async function measureLibraries({ corpus, tasks, folder, signal, progress }: LibraryRun): Promise<string> {
  const kinds = [...new Set(tasks.map(({ kind }) => kind))];
  const few = kinds.flatMap((kind) => tasks.filter((task) => task.kind === kind).slice(0, TASKS_OF_A_KIND));
  const tasksFile = join(folder, 'few-queries.tsv');
  writeTasks(tasksFile, few);

  const results = new Map<string, LibraryResult>();
  for (const name of ['MiniSearch', 'Orama']) {
    progress(`Indexing and timing with ${name}`);
    results.set(name, await Peer.library(folder, signal).run(name, corpus, tasksFile));
  }
  return formatLibraries(await Peer.skerry(folder, signal).time(tasksFile), results);
}

function formatLibraries({ queries }: Timed, results: ReadonlyMap<string, LibraryResult>): string {
  const others = [...results.values()];
  const rows = Object.entries(queries)
    .filter(([kind]) => others.some((other) => other.queries[kind]))
    .map(([kind, { top10 }]) => [
      kind,
      top10.toFixed(0),
      ...others.map((other) => other.queries[kind]?.top10.toFixed(0) ?? ''),
    ]);
  return table([
    ['top ten, mean µs', 'skerry', ...results.keys()],
    ...rows,
    ['indexing, s', '', ...others.map(({ indexSeconds }) => indexSeconds.toFixed(1))],
    ['peak memory, MB', '', ...others.map(({ peakBytes }) => (peakBytes / 1e6).toFixed(0))],
  ]);
}
