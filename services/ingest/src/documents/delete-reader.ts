import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { ApiError, type DeleteByQueryRequest, type Problem } from '@skerry/api';
import type { Schema } from '@skerry/engine';
import { lengthLeft, queryLimits, quickLength, SETTINGS, type Settings } from '@skerry/service';
import { Piscina } from 'piscina';
import { type DeleteTask, encodeDelete, resolveDelete } from './read-delete.js';

const IDLE_THREAD_MS = 2000;
/** Added to the deadline, since a new thread's code is cold. */
const WARM_UP_MS = 1000;

/** Reads and tries the query of a delete: at once if that is sure to be quick, and else on a thread, under a deadline. */
@Injectable()
export class DeleteReader implements OnApplicationShutdown {
  private pool?: Piscina<unknown, string | Problem>;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /** Gives the query as the log holds it. */
  async read(request: DeleteByQueryRequest, schema: Schema): Promise<string> {
    const task = { request, limits: queryLimits(this.settings) };
    if (lengthLeft(request.query, quickLength(schema)) >= 0) {
      const query = resolveDelete(task, schema);
      // Text is quick to parse, but trying it builds an automaton for each of its patterns.
      if (lengthLeft(query, Infinity) >= 0) return encodeDelete(query, schema);
    }
    const askedAt = performance.now();
    const turn = this.lastTurn.then(() => {
      if (performance.now() - askedAt <= this.settings.searchTimeoutMs + WARM_UP_MS)
        return this.readOnThread(task, schema);
      throw new ApiError('overloaded', 'The queries of other deletes took too long to read. Try again later.');
    });
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  async onApplicationShutdown(): Promise<void> {
    await this.pool?.destroy();
  }

  private async readOnThread(task: DeleteTask, schema: Schema): Promise<string> {
    const { searchTimeoutMs } = this.settings;
    this.pool ??= new Piscina({
      filename: new URL('../../dist/documents/delete-worker.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_THREAD_MS,
    });
    // The time that a thread takes to start is not the query's.
    await this.pool.run(undefined, { name: 'start' });
    // The pool ends the thread of a task that is aborted.
    const signal = AbortSignal.timeout(Math.min(searchTimeoutMs + WARM_UP_MS, 2 ** 31 - 1));
    const outcome = await this.pool.run({ ...task, schema: schema.toJSON() }, { signal }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
      const late = `The query was not read within ${searchTimeoutMs} ms (--search-timeout-ms)`;
      throw new ApiError('timeout', `${late}. Nothing was deleted.`);
    });
    if (typeof outcome === 'string') return outcome;
    throw new ApiError(outcome.code, outcome.detail, outcome.position);
  }
}
