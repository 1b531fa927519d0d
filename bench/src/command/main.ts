import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { Command } from 'commander';
import { BenchError } from '../bench-error.js';
import { median } from '../median.js';
import { wholeNumber } from '../options.js';
import { progress, runBenchmark } from '../run-benchmark.js';
import { INDEX, INDEX_PATH, ServeProcess } from '../server/serve-process.js';
import { MAIN } from '../skerry-process.js';

const GOAL_MS = 300;
const DOCUMENTS = 100;

const options = new Command('npm run bench:command --')
  .description('Times the whole process of `skerry search` against a running server, beside a Node that does nothing.')
  .option('--rounds <n>', 'how many runs to take the median of', wholeNumber, 31)
  .option('--json', 'end with the figures as one line of JSON')
  .parse()
  .opts<{ rounds: number; json?: boolean }>();

/** From the start of a Node process until it has ended. */
async function timeNode(args: readonly string[], signal: AbortSignal): Promise<{ ms: number; stdout: string }> {
  const began = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, args, { signal });
  return { ms: performance.now() - began, stdout };
}

async function measure(server: ServeProcess, signal: AbortSignal) {
  const documents = Array.from({ length: DOCUMENTS }, (_, n) => ({
    title: `Island ${n}`,
    body: 'A finch lives here.',
  }));
  await server.call('POST', `${INDEX_PATH}/documents?wait=true`, JSON.stringify(documents));
  const search = async () => {
    const { ms, stdout } = await timeNode([MAIN, 'search', 'finch', '--index', INDEX, '--url', server.url], signal);
    if (stdout.includes(`of ${DOCUMENTS} results`)) return ms;
    throw new BenchError(`The search did not find every document:\n${stdout}`);
  };
  // The server's first search loads its kernels, which is no part of the command's time.
  await search();

  const times = { node: [] as number[], search: [] as number[] };
  // In turns, so that whatever else the machine does weighs on both.
  for (let round = 0; round < options.rounds; round++) {
    times.node.push((await timeNode(['-e', '0'], signal)).ms);
    times.search.push(await search());
  }
  return { nodeMs: median(times.node), searchMs: median(times.search) };
}

await runBenchmark(async (folder, signal) => {
  progress('Starting a server');
  const server = await ServeProcess.start(folder, signal);
  progress('Searching');
  const figures = await measure(server, signal).finally(() => server.stop());
  const verdict = figures.searchMs < GOAL_MS ? 'met' : 'MISSED';
  console.log(`node -e 0      ${figures.nodeMs.toFixed(0)} ms`);
  console.log(`skerry search  ${figures.searchMs.toFixed(0)} ms (goal ${GOAL_MS} ms: ${verdict})`);
  if (options.json) console.log(JSON.stringify(figures));
});
