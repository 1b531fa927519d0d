import { readFileSync, writeFileSync } from 'node:fs';
import { BenchError } from './bench-error.js';

/** A query in the classic syntax, and the kind under which its time is reported. */
export interface Task {
  readonly kind: string;
  readonly query: string;
}

/** Reads lines of a kind, a tab and a query. */
export function readTasks(path: string): Task[] {
  const lines = readFileSync(path, 'utf8').split(/\r?\n/);
  const tasks = lines.flatMap((line, index) => {
    if (line.trim() === '') return [];
    const [, kind, query] = /^([^\t]+)\t(.+)$/s.exec(line.trim()) ?? [];
    if (!kind || !query) throw new BenchError(`Line ${index + 1} of ${path} is not a kind, a tab and a query.`);
    return { kind, query };
  });
  if (tasks.length === 0) throw new BenchError(`There are no queries in ${path}.`);
  return tasks;
}

export function writeTasks(path: string, tasks: readonly Task[]): void {
  writeFileSync(path, tasks.map(({ kind, query }) => `${kind}\t${query}\n`).join(''));
}
