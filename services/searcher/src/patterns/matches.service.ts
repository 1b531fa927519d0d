import { Inject, Injectable } from '@nestjs/common';
import {
  type KeyMatches,
  type PatternMatch,
  type CheckedMatchesRequest,
  type MatchesResponse,
  parseSearchRequest,
  type SearchHit,
} from '@skerry/api';
import type { Caller } from '@skerry/service';
import { foldKey, PATTERN_KEYS, PATTERN_MATCHES } from '@skerry/store';
import { SearchService } from '../search/search.service.js';

type KeyedMatch = PatternMatch & { readonly key: string };
type Wanted = Pick<CheckedMatchesRequest, 'term' | 'exact'>;

const escaped = (term: string): string => term.replace(/[^\p{L}\p{N}]/gu, '\\$&');
const byFirst = <T>([a]: [string, T], [b]: [string, T]): number => (a < b ? -1 : 1);

/** The search for the files that have a wanted key. */
function searchFor({ term, exact }: Wanted) {
  const wanted = escaped(foldKey(term));
  return { query: `${PATTERN_KEYS}:${exact ? wanted : `*${wanted}*`}`, return: [PATTERN_MATCHES] };
}

function matchesIn({ document }: SearchHit<string>, { term, exact }: Wanted): KeyedMatch[] {
  const wanted = foldKey(term);
  const all = (JSON.parse(document) as { [PATTERN_MATCHES]?: KeyedMatch[] })[PATTERN_MATCHES] ?? [];
  return all.filter(({ key }) => (exact ? foldKey(key) === wanted : foldKey(key).includes(wanted)));
}

function groupByKey(files: [id: string, matches: KeyedMatch[]][]): KeyMatches[] {
  const keys = new Map<string, { key: string; files: { id: string; matches: PatternMatch[] }[] }>();
  for (const [id, matches] of files.sort(byFirst)) {
    for (const { key, ...match } of matches) {
      const folded = foldKey(key);
      const group = keys.get(folded) ?? { key, files: [] };
      keys.set(folded, group);
      if (group.files.at(-1)?.id !== id) group.files.push({ id, matches: [] });
      group.files.at(-1)?.matches.push(match);
    }
  }
  return [...keys].sort(byFirst).map(([, group]) => group);
}

/** Looks up the matches of patterns: an ordinary search finds the files, and each file carries its matches. */
@Injectable()
export class MatchesService {
  constructor(@Inject(SearchService) private readonly searches: SearchService) {}

  async find(index: string, { term, exact, ...page }: CheckedMatchesRequest, caller: Caller): Promise<MatchesResponse> {
    const wanted = { term, exact };
    const request = parseSearchRequest({ ...searchFor(wanted), ...page });
    const { generation, cursor, hits } = await this.searches.search(index, request, caller);
    return { generation, cursor, keys: groupByKey(hits.map((hit) => [hit.id, matchesIn(hit, wanted)])) };
  }

  /** Gives `take` the wanted matches of each file of one generation. If it throws, that ends the export. */
  export(
    index: string,
    wanted: Wanted,
    caller: Caller,
    take: (id: string, matches: KeyedMatch[]) => void,
  ): Promise<void> {
    return this.searches.export(index, parseSearchRequest(searchFor(wanted)), caller, (hit) =>
      Promise.resolve(take(hit.id, matchesIn(hit, wanted))),
    );
  }
}
