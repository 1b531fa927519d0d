import { Inject, Injectable } from '@nestjs/common';
import { ApiError, problemOf, type SearchRequest, type SearchResponse } from '@skerry/api';
import { type FetchRequest, parseQuery, type Query, type Schema } from '@skerry/engine';
import { Metrics, SETTINGS, type Settings } from '@skerry/service';
import { Replicas } from '../replica/replicas.js';
import type { Snapshot } from '../replica/snapshot.js';
import { type Cursor, decodeCursor, encodeCursor } from './cursor.js';

/** A request in the engine's terms. */
interface Plan {
  readonly query: Query;
  readonly filter?: Query;
  readonly limit: number;
  readonly count: boolean;
  readonly fetch: FetchRequest;
  readonly deadline: number;
  readonly from?: Cursor;
}

type Page = Omit<SearchResponse<string>, 'tookMs' | 'cursor'> & { readonly next?: Cursor };

function highlightedFields({ highlight }: SearchRequest, schema: Schema): readonly string[] | undefined {
  if (typeof highlight !== 'boolean') return highlight;
  if (!highlight) return undefined;
  const hasWords = (name: string) => schema.field(name)?.type === 'text' || schema.field(name)?.type === 'keyword';
  return schema.defaultFields.map((entry) => schema.boostedField(entry).name).filter(hasWords);
}

async function searchPage({ manifest: { generation }, searcher }: Snapshot, plan: Plan): Promise<Page> {
  const { query, filter, limit, count, fetch, deadline, from } = plan;
  const found = await searcher.search(query, { filter, limit, count, fetch, deadline, after: from?.after });
  const seen = (from?.seen ?? 0) + found.hits.length;
  const last = found.hits.length === limit ? found.hits.at(-1) : undefined;
  const after = last && { score: last.score, place: last.place, doc: last.doc };

  // The last page has no cursor. Only when the total leaves it open is it worth looking for one more hit.
  let hasMore = found.total > seen;
  if (after && !hasMore && !found.totalExact) {
    hasMore = (await searcher.search(query, { filter, limit: 1, deadline, after })).hits.length > 0;
  }
  return {
    generation,
    total: Math.max(found.total, seen),
    totalExact: found.totalExact,
    next: after && hasMore ? { generation, seen, after } : undefined,
    hits: found.hits.map(({ id, score, source, highlights, explanation }) => ({
      id,
      score,
      document: source,
      highlights,
      explanation,
    })),
  };
}

/** Answers searches, whatever protocol they came by. Documents in the answer are JSON text. */
@Injectable()
export class SearchService {
  private readonly durations;

  constructor(
    @Inject(Replicas) private readonly replicas: Replicas,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(Metrics) metrics: Metrics,
  ) {
    this.durations = metrics.histogram('search_duration_seconds', 'Time to answer a search.', ['index']);
  }

  async search(name: string, request: SearchRequest): Promise<SearchResponse<string>> {
    const started = performance.now();
    const replica = await this.replicas.named(name);
    const { uid, entry } = replica.index;
    const plan = this.plan(request, uid, entry.schema);
    const point = {
      generation: plan.from?.generation ?? request.generation,
      waitFor: request.minSequence ? { sequence: request.minSequence, deadline: plan.deadline } : undefined,
    };
    // Planned again after a wait, since the write that was waited for may have brought the fields that are searched.
    const planNow = () => {
      const { schema } = replica.index.entry;
      return schema === entry.schema ? plan : { ...this.plan(request, uid, schema), deadline: plan.deadline };
    };
    const { next, hits, ...totals } = await replica
      .read(point, (snapshot) => searchPage(snapshot, planNow()))
      .catch((error: unknown) => this.rethrow(error));

    const tookMs = performance.now() - started;
    this.durations.observe({ index: name }, tookMs / 1000);
    return {
      ...totals,
      tookMs: Math.round(tookMs * 100) / 100,
      cursor: next && encodeCursor(next, uid, request),
      hits,
    };
  }

  private plan(request: SearchRequest, indexUid: string, schema: Schema): Plan {
    const { maxLimit, searchTimeoutMs } = this.settings;
    if (request.limit > maxLimit) {
      throw new ApiError('limit-exceeded', `"limit" may be at most ${maxLimit} (--max-limit). Use "cursor" for more.`);
    }
    return {
      query: this.parse('query', request, schema) ?? { type: 'all' },
      filter: this.parse('filter', request, schema),
      limit: request.limit,
      // With no hits to find, the lower bound would be 0, and the total is all that can have been wanted.
      count: request.count || request.limit === 0,
      fetch: { fields: request.return, highlight: highlightedFields(request, schema), explain: request.explain },
      deadline: Date.now() + searchTimeoutMs,
      from: request.cursor === undefined ? undefined : decodeCursor(request.cursor, indexUid, request),
    };
  }

  private parse(key: 'query' | 'filter', request: SearchRequest, schema: Schema): Query | undefined {
    const { maxQueryBytes, maxClauses, maxDepth } = this.settings;
    const text = request[key];
    if (text === undefined || text.trim() === '') return undefined;
    if (Buffer.byteLength(text) > maxQueryBytes) {
      throw new ApiError('limit-exceeded', `The ${key} is longer than ${maxQueryBytes} bytes (--max-query-bytes).`);
    }
    try {
      const limits = { maxBytes: maxQueryBytes, maxClauses, maxDepth };
      return parseQuery(text, { schema, operator: request.operator, allowLeadingWildcard: true, ...limits });
    } catch (error) {
      const { code, detail, position } = problemOf(error);
      throw key === 'filter' && code !== 'internal' ? new ApiError(code, `In the filter: ${detail}`, position) : error;
    }
  }

  /** The engine knows only a deadline, and not the setting that it came from. */
  private rethrow(error: unknown): never {
    if (error instanceof ApiError || problemOf(error).code !== 'timeout') throw error;
    throw new ApiError('timeout', `The search took over ${this.settings.searchTimeoutMs} ms (--search-timeout-ms).`);
  }
}
