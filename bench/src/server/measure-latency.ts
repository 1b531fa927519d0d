import { setTimeout } from 'node:timers/promises';
import { table } from '../report.js';
import { spreadOf } from '../spread.js';
import type { Task } from '../tasks.js';
import { searchUrl, type ServeProcess } from './serve-process.js';

const SEARCH_EVERY_MS = 10;

/** Searches go out on a schedule, whether or not earlier ones are answered, so a pause counts for all that it delays. */
async function latencyDuring(server: ServeProcess, tasks: readonly Task[], work: Promise<unknown>): Promise<string[]> {
  let isWorking = true;
  const done = work.finally(() => (isWorking = false));
  const searches: Promise<number>[] = [];
  await server.longestTickMs();
  for (; isWorking; await setTimeout(SEARCH_EVERY_MS)) {
    const start = performance.now();
    const url = searchUrl(tasks[searches.length % tasks.length]!);
    searches.push(server.call('GET', url).then(() => performance.now() - start));
  }
  await done;
  const { median, p99, max } = spreadOf(await Promise.all(searches));
  return [median, p99, max, await server.longestTickMs()].map((ms) => ms.toFixed(0));
}

/** Gives a table of search times: for `seconds` on an idle server, and then while it replaces every document. */
export async function measureLatency(
  server: ServeProcess,
  tasks: readonly Task[],
  corpus: string,
  seconds: number,
): Promise<string> {
  const idle = await latencyDuring(server, tasks, setTimeout(seconds * 1000));
  const replaceAll = server.import(corpus).then(() => server.untilIdle());
  const busy = await latencyDuring(server, tasks, replaceAll);
  return table([
    ['search, ms', 'median', '99%', 'max', 'longest 10 ms tick'],
    ['idle', ...idle],
    ['importing and merging', ...busy],
  ]);
}
