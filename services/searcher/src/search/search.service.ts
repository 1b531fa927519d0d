import { Inject, Injectable } from '@nestjs/common';
import { ApiError, problemOf, type SearchHit, type CheckedSearchRequest, type SearchResponse } from '@skerry/api';
import type { Hit, Schema, Searchable } from '@skerry/engine';
import { type Caller, Metrics, SETTINGS, type Settings } from '@skerry/service';
import type { Replica } from '../replica/replica.js';
import { Replicas } from '../replica/replicas.js';
import type { Reading } from '../shards/reading.js';
import { ShardRouter } from '../shards/shard-router.js';
import { type TimedCaller, withinTimeout } from '../timed-caller.js';
import { decodeCursor, encodeCursor } from './cursor.js';
import { QueryReader } from './query-reader.js';
import { hitOf, searchPage } from './search-page.js';
import { planSearch, type SearchPlan } from './search-plan.js';

/** An export ranks many hits at once, since each round searches again, and reads few documents, since they may be large. */
const EXPORT_RANKED = 10_000;
const EXPORT_FETCHED = 100;

/**
 * Answers searches, whatever protocol they came by. Documents in the answer are JSON text. On the way of an ordinary
 * search no object is spread into one with more members: Node 20 takes a microsecond or more for each.
 */
@Injectable()
export class SearchService {
  private readonly durations;
  private readonly queries;

  constructor(
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(ShardRouter) private readonly shards: ShardRouter,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(Metrics) metrics: Metrics,
  ) {
    this.queries = new QueryReader(replicas.pool, settings);
    this.durations = metrics.histogram('search_duration_seconds', 'Time to answer a search.', ['index']);
  }

  async search(name: string, request: CheckedSearchRequest, given: Caller): Promise<SearchResponse<string>> {
    const started = performance.now();
    const caller = withinTimeout(given, this.settings);
    const replica = await this.replicas.named(name);
    const { uid } = replica.index;
    const from = request.cursor === undefined ? undefined : decodeCursor(request.cursor, uid, request);
    const atCursor = from ? { ...request, generation: from.generation, snapshot: undefined } : request;

    // Scores depend on which shards take part, so a partial page can neither follow nor lead to another.
    const allowPartial = request.allowPartial && !from;
    const response = await this.withPlan(replica, atCursor, caller, (reading, plan) =>
      this.shards.read(allowPartial ? { ...reading, allowPartial } : reading, async (searcher, missing) => {
        const { generation } = reading.snapshot.manifest;
        const page = await searchPage(searcher, plan, caller, from);
        const isWhole = missing.length === 0;
        const next = isWhole ? page.next : undefined;
        return {
          generation,
          total: page.total,
          totalExact: page.totalExact && isWhole,
          tookMs: 0,
          cursor: next && encodeCursor({ generation, seen: next.seen, after: next.after }, uid, request),
          missingShards: isWhole ? undefined : missing,
          hits: page.hits,
          facets: page.facets,
          facetTotals: page.facetTotals,
          groups: page.groups,
          groupCount: page.groupCount,
        };
      }),
    );

    const tookMs = performance.now() - started;
    this.durations.observe({ index: name }, tookMs / 1000);
    response.tookMs = Math.round(tookMs * 100) / 100;
    return response;
  }

  /** Gives `send` every match of one generation, in order, and waits for it. The time limit is for each step. */
  async export(
    name: string,
    request: CheckedSearchRequest,
    given: Caller,
    send: (hit: SearchHit<string>, generation: number) => Promise<void>,
  ): Promise<void> {
    const { settings } = this;
    const { signal } = given;
    const replica = await this.replicas.named(name);
    const limit = Math.min(EXPORT_RANKED, settings.maxLimit);
    await this.withPlan(replica, { ...request, limit }, withinTimeout(given, settings), async (reading, plan) => {
      const { query, ranking, page, fetch } = plan;
      let { fallbackSequence } = reading;
      const step = <T>(use: (searcher: Searchable, deadline: number) => Promise<T>): Promise<T> => {
        const caller = withinTimeout(given, settings);
        return this.shards.read({ ...reading, caller, fallbackSequence }, (searcher) => use(searcher, caller.deadline));
      };
      let after: Hit | undefined;
      let atOnce = EXPORT_FETCHED;
      do {
        const { hits } = await step((searcher, deadline) =>
          searcher.search(query, { ...ranking, scores: page.scores, limit, after, deadline, signal }),
        );
        // Once hits are sent, it is too late to start again.
        fallbackSequence = undefined;
        for (let start = 0; start < hits.length;) {
          const some = hits.slice(start, start + atOnce);
          const fetched = await step((searcher, deadline) =>
            searcher.fetch(query, some, { ...fetch, deadline, signal }),
          ).catch((error: unknown) => {
            // Only a page is held to the limit on an answer, so large documents are read in smaller steps.
            if (some.length === 1 || problemOf(error).code !== 'limit-exceeded') throw error;
            atOnce = Math.ceil(some.length / 4);
            return [];
          });
          start += fetched.length;
          for (const hit of fetched) await send(hitOf(hit), reading.snapshot.manifest.generation);
        }
        after = hits[limit - 1];
      } while (after);
    });
  }

  private async withPlan<T>(
    replica: Replica,
    request: CheckedSearchRequest,
    caller: TimedCaller,
    use: (reading: Reading, plan: SearchPlan) => Promise<T>,
  ): Promise<T> {
    // Planned first, so that a bad request does not wait. The write that is waited for may bring new fields, though.
    const { schema } = replica.index.entry;
    const planned = this.plan(request, schema, caller);
    const plan = planned instanceof Promise ? await planned : planned;
    return this.shards.hold(replica, await this.replicas.pointInTime(replica, request), caller, async (reading) => {
      const now = replica.index.entry.schema;
      try {
        return await use(reading, now === schema ? plan : await this.plan(request, now, caller));
      } catch (error) {
        this.rethrow(error);
      }
    });
  }

  private plan(request: CheckedSearchRequest, schema: Schema, caller: TimedCaller): SearchPlan | Promise<SearchPlan> {
    return this.queries.read(request, schema, caller, (resolve) => planSearch(request, schema, this.settings, resolve));
  }

  /** The engine and the peers know only a deadline, and not where it came from. */
  private rethrow(error: unknown): never {
    if (problemOf(error).code !== 'timeout') throw error;
    const limit = `${this.settings.searchTimeoutMs} ms (--search-timeout-ms)`;
    throw new ApiError('timeout', `The search took over ${limit}, or passed the caller's own deadline.`);
  }
}
