import { mediansInTurns } from '../median.js';
import { ratio } from '../report.js';
import type { Task } from '../tasks.js';
import { grpcRate } from './grpc-load.js';
import { type Load, restRate, type RestRequest } from './rest-load.js';
import { INDEX, SEARCH_PATH, searchUrl, type ServeProcess } from './serve-process.js';

const CONNECTIONS = 16;
const WARM_UP_SECONDS = 8;

export interface Repeats {
  /** Of each load. */
  readonly seconds: number;
  readonly rounds: number;
}

/** A row for each kind of request: its name, its answers a second, and their ratio to its protocol's empty route. */
export async function measureRates(
  server: ServeProcess,
  tasks: readonly Task[],
  { seconds, rounds }: Repeats,
  folder: string,
): Promise<string[][]> {
  const load: Load = { connections: CONNECTIONS, seconds };
  const rest = (requests: readonly RestRequest[]) => () => restRate(server.url, requests, load, folder);
  const grpc = (method: [string, string], messages: object[]) => () => grpcRate(server.grpc, method, messages, load);
  const terms = tasks.filter(({ kind }) => kind === 'term');
  const everyKind = tasks.map((task): RestRequest => ['GET', searchUrl(task)]);
  const protocols = [
    {
      'REST, empty route': rest([['GET', '/healthz']]),
      'REST, GET, one word': rest(terms.map((task) => ['GET', searchUrl(task)])),
      'REST, GET, every kind': rest(everyKind),
      'REST, POST, every kind': rest(tasks.map(({ query }) => ['POST', SEARCH_PATH, JSON.stringify({ query })])),
    },
    {
      'gRPC, health check': grpc(['grpc.health.v1.Health', 'Check'], [{}]),
      'gRPC, every kind': grpc(
        ['skerry.v1.SearchService', 'Search'],
        tasks.map(({ query }) => ({ index: INDEX, query })),
      ),
    },
  ];
  // Each thread compiles its own hot code, which takes some thousands of searches.
  await restRate(server.url, everyKind, { ...load, seconds: WARM_UP_SECONDS }, folder);
  const rows = [];
  for (const measures of protocols) {
    const rates = await mediansInTurns(Object.values(measures), rounds);
    const [empty = NaN] = rates;
    rows.push(...Object.keys(measures).map((name, i) => [name, rates[i]!.toFixed(0), ratio(rates[i]!, empty)]));
  }
  return rows;
}
