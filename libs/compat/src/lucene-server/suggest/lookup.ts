import { parseJson } from '@skerry/api';
import type { Hit, Query, SearchPool, TextRange, ValuesRequest } from '@skerry/engine';
import { offload } from '@skerry/engine/internal';
import type { Scope } from '../search/scope.js';
import { joinedTerms, type Entry } from './suggester-kinds.js';
import type { Suggester } from './suggesters.js';

export interface Lookup {
  readonly text: string;
  readonly count: number;
  readonly highlight: boolean;
  readonly allTermsRequired: boolean;
  readonly contexts?: readonly string[];
}

const ALL: Query = { type: 'all' };

function fragmentsOf(text: string, matches: readonly TextRange[]): { isHit: boolean; text: string }[] {
  const cuts = [0, ...matches.flat(), text.length];
  return cuts
    .slice(1)
    .map((end, index) => ({ isHit: index % 2 === 1, text: text.slice(cuts[index], end) }))
    .filter((fragment) => fragment.text !== '');
}

async function requestFor(
  { state }: Suggester,
  lookup: Lookup,
  pool: SearchPool,
  patience: Scope['patience'],
): Promise<ValuesRequest> {
  const { match, fuzzy, preserveSep, queryAnalyzer: analyzer } = state;
  const text = preserveSep
    ? lookup.text
    : joinedTerms(await offload(pool, 'analyze', [{}, lookup.text, { analyzer }, Infinity], patience));
  const request = {
    ...patience,
    type: 'values',
    field: preserveSep ? 'text' : 'joined',
    text,
    weight: 'weight',
    limit: lookup.count,
  } as const;
  if (match === 'infix') {
    const filter: Query | undefined = lookup.contexts?.length
      ? { type: 'termSet', field: 'contexts', terms: lookup.contexts }
      : undefined;
    return { ...request, match, filter, operator: lookup.allTermsRequired ? 'and' : 'or' };
  }
  if (!fuzzy || fuzzy.maxEdits === 0 || [...text].length < fuzzy.minLength) return request;
  const { maxEdits, prefixLength, transpositions } = fuzzy;
  return { ...request, match, maxEdits, prefixLength, transpositions, exactFirst: false };
}

/** The caller keeps the suggester open. */
export async function lookUp(
  suggester: Suggester,
  lookup: Lookup,
  pool: SearchPool,
  patience: Scope['patience'],
): Promise<object[]> {
  const { state, shared } = suggester;
  const request = await requestFor(suggester, lookup, pool, patience);
  const { suggestions } = request.text.trim() === '' ? { suggestions: [] } : await shared.searcher.suggest(request);
  const exact: Query = { type: 'term', field: 'exact', term: lookup.text };
  const first = state.exactFirst
    ? await shared.searcher.search(exact, { ...patience, limit: 1, sort: ['-weight'] })
    : { hits: [] };
  const hits: Hit[] = [
    ...first.hits,
    ...suggestions.map(({ source }) => ({ place: source!.place, doc: source!.doc, score: 0 })),
  ];
  const fetched = await shared.searcher.fetch(ALL, hits, { ...patience, fields: ['text', 'weight', 'payload'] });
  return fetched
    .map(({ source }) => parseJson(source, 'An entry') as Entry)
    .filter(({ text }, index) => index === 0 || first.hits.length === 0 || text !== lookup.text)
    .slice(0, lookup.count)
    .map(({ text, weight, payload }, index) => {
      const key = state.match === 'infix' && lookup.highlight ? fragmentsOf(text, suggestions[index]!.matches) : text;
      return { key, weight, payload };
    });
}
