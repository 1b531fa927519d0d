import { ApiError } from '@skerry/api';
import { EngineError, type FetchedHit, type Query } from '@skerry/engine';
import { offload } from '@skerry/engine/internal';
import { z } from 'zod';
import { analyzerParameter, translateAnalyzer } from '../analysis/analyzer.js';
import { searcherParameter, withView } from '../indices/choose-view.js';
import type { View } from '../indices/view.js';
import { command, type Call } from '../protocol/command.js';
import { count, indexName, object } from '../protocol/parameters.js';
import { placed, refusal } from '../protocol/refusal.js';
import { Answer, totalHits } from '../search/answer.js';
import { planSearch } from '../search/plan.js';
import { queryString } from '../search/query-string.js';
import { searchParameters, type SearchRequest } from '../search/request.js';
import { highlighterParameter, Retrieval, retrieveFields } from '../search/retrieval.js';
import { checkLimit, type Scope } from '../search/scope.js';
import { latitude, longitude } from '../search/sort.js';

const MAX_TOKENS = 100_000;

export const patienceOf = ({ host, signal }: Call): Scope['patience'] => ({
  deadline: Date.now() + host.settings.searchTimeoutMs,
  signal,
});

async function runSearch(request: SearchRequest, call: Call, view: View, nrtWaitMS: number): Promise<object> {
  const { host } = call;
  const timeoutMs = (request.timeoutSec ?? Infinity) * 1000;
  const fields = view.fields.withVirtual(request.virtualFields, 'search > virtualFields');
  const scope = { host, view, fields, patience: patienceOf(call) };
  const searchState = { searcher: view.version, timeStamp: request.timeStamp ?? Math.floor(Date.now() / 1000) };
  try {
    const plan = await planSearch(request, scope);
    const began = performance.now();
    const top = await view.shared.searcher.search(plan.query, plan.options);
    const firstPassSearchMS = performance.now() - began;
    const answer = new Answer(request, plan, scope);
    return {
      hitTimeout: top.stoppedEarly,
      ...(await answer.write(top)),
      facets: plan.facets?.map((facet, index) => facet.answer(top.facets![index]!)),
      searchState: { ...searchState, ...answer.last },
      diagnostics: { parsedQuery: queryString(plan.query), nrtWaitMS, firstPassSearchMS, getFieldsMS: answer.fetchMs },
    };
  } catch (error) {
    // One step outlasted even the server's limit, and what it had found went with it.
    const isOwnTimeout =
      error instanceof EngineError && error.code === 'timeout' && timeoutMs <= host.settings.searchTimeoutMs;
    if (!isOwnTimeout) throw placed('search', error);
    const facets = request.facets?.map(() => null);
    return {
      hitTimeout: true,
      totalHits: totalHits(scope, 0),
      hits: [],
      facets,
      searchState,
      diagnostics: { nrtWaitMS },
    };
  }
}

export const search = command({
  summary: 'Runs a search',
  access: 'read',
  parameters: searchParameters,
  run(request, call) {
    const began = performance.now();
    const index = call.host.indices.get(request.indexName);
    return withView(index, request.searcher, call, 'search > searcher', (view) =>
      runSearch(request, call, view, performance.now() - began),
    );
  },
});

export const nearestPoints = command({
  summary: 'Finds the documents that are nearest to a point',
  access: 'read',
  parameters: object({
    indexName,
    fieldName: z.string().describe('A latlon field'),
    latitude,
    longitude,
    count: count(1).default(10),
    retrieveFields,
    searcher: searcherParameter,
  }),
  run(request, call) {
    const { host } = call;
    return withView(
      host.indices.get(request.indexName),
      request.searcher,
      call,
      'nearestPoints > searcher',
      async (view) => {
        const began = performance.now();
        const scope = { host, view, fields: view.fields, patience: patienceOf(call) };
        const { key, type, name, isSearchable, isSortable } = view.fields.get(
          request.fieldName,
          'nearestPoints > fieldName',
        );
        if (type !== 'latlon' || !(isSearchable || isSortable))
          throw refusal('nearestPoints > fieldName', `field "${name}" is not a searchable latlon field`);
        const query: Query = { type: 'exists', field: key };
        const highlighting = { query, options: highlighterParameter.parse({}) };
        const retrieval =
          request.retrieveFields &&
          new Retrieval(request.retrieveFields, scope, highlighting, 'nearestPoints > retrieveFields');
        const { hits } = await view.shared.searcher.search(query, {
          ...scope.patience,
          limit: checkLimit(host, request.count, 'nearestPoints > count'),
          sort: [{ field: key, origin: { lat: request.latitude, lon: request.longitude } }],
          virtualFields: view.fields.virtualFields(retrieval?.names ?? []),
          fetch: retrieval?.fetch,
        });
        return {
          hits: hits.map((hit) => ({
            doc: view.docOf(hit),
            distanceMeters: hit.sort![0],
            fields: retrieval?.fieldsOf(hit as FetchedHit),
          })),
          diagnostics: { searchMS: performance.now() - began },
        };
      },
    );
  },
});

export const analyze = command({
  summary: 'Shows the tokens that an analyzer makes of a text',
  access: 'read',
  parameters: object({ indexName, text: z.string(), analyzer: analyzerParameter }),
  async run({ indexName: name, text, analyzer }, call) {
    call.host.indices.get(name);
    const { chain } = translateAnalyzer(analyzer, 'analyze > analyzer');
    const tokens = await offload(
      call.host.pool,
      'analyze',
      [{}, text, { analyzer: chain }, MAX_TOKENS + 1],
      patienceOf(call),
    ).catch((error: unknown) => {
      throw placed('analyze > analyzer', error);
    });
    if (tokens.length > MAX_TOKENS) throw new ApiError('too-large', `analyze > text: it has over ${MAX_TOKENS} tokens`);
    return {
      tokens: tokens
        .map(({ term, position, positionLength = 1, start, end }) => ({
          token: term,
          position,
          positionLength,
          startOffset: start,
          endOffset: end,
        }))
        .sort((a, b) => a.position - b.position || a.positionLength - b.positionLength),
    };
  },
});
