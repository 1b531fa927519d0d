import { ApiError, problemOf, type CheckedSearchRequest } from '@skerry/api';
import { type Query, resolveQuery, type Schema, type SearchPool } from '@skerry/engine';
import { offload } from '@skerry/engine/internal';
import { lengthLeft, queryLimits, quickLength, type Settings } from '@skerry/service';
import type { TimedCaller } from '../timed-caller.js';

type Given = NonNullable<CheckedSearchRequest['query']>;
type Syntax = Pick<CheckedSearchRequest, 'syntax' | 'operator' | 'prefixLast'>;

/** Checks one of a request's queries, and gives nothing for one that is absent or blank. */
export type Resolve = (name: string, given: Given | undefined) => Query | undefined;

export function checkLength(name: string, text: string, { maxQueryBytes }: Settings): void {
  if (Buffer.byteLength(text) <= maxQueryBytes) return;
  throw new ApiError('limit-exceeded', `The ${name} is longer than ${maxQueryBytes} bytes (--max-query-bytes).`);
}

function rethrow(error: unknown, name: string, given: Given): never {
  // An error in a query object names its place already.
  const { code, detail, position, status } = problemOf(error);
  if (name === 'query' || typeof given !== 'string' || status !== 400) throw error;
  throw new ApiError(code, `In the ${name}: ${detail}`, position);
}

/** Reads the queries of requests: at once if that is sure to be quick, and else on a search thread, under the deadline. */
export class QueryReader {
  constructor(
    private readonly pool: SearchPool,
    private readonly settings: Settings,
  ) {}

  /** Gives what `make` makes of the queries. It runs a second time if any of them had to go to a thread. */
  read<T>(request: Syntax, schema: Schema, caller: TimedCaller, make: (resolve: Resolve) => T): T | Promise<T> {
    let length = quickLength(schema);
    let slow: Map<string, Given> | undefined;
    const readQuickly: Resolve = (name, given) => {
      if (given === undefined || (typeof given === 'string' && given.trim() === '')) return undefined;
      if (typeof given === 'string' && request.syntax !== 'simple') checkLength(name, given, this.settings);
      if ((length = lengthLeft(given, length)) < 0) return void (slow ??= new Map()).set(name, given);
      try {
        return resolveQuery(given, { schema, ...this.optionsFor(request, name) });
      } catch (error) {
        rethrow(error, name, given);
      }
    };
    const made = make(readQuickly);
    if (!slow) return made;
    return this.readOnThreads(slow, request, schema, caller).then((queries) => {
      length = Infinity;
      return make((name, given) => queries.get(name) ?? readQuickly(name, given));
    });
  }

  private async readOnThreads(slow: Map<string, Given>, request: Syntax, schema: Schema, caller: TimedCaller) {
    const definition = schema.toJSON();
    const queries = new Map<string, Query>();
    for (const [name, given] of slow) {
      const reading = offload(this.pool, 'resolve', [definition, given, this.optionsFor(request, name)], caller);
      queries.set(name, await reading.catch((error: unknown) => rethrow(error, name, given)));
    }
    return queries;
  }

  private optionsFor({ syntax, operator, prefixLast }: Syntax, name: string) {
    return { syntax, operator, prefixLast: name === 'query' && prefixLast, name, ...queryLimits(this.settings) };
  }
}
