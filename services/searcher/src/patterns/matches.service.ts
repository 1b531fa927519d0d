import { Inject, Injectable } from '@nestjs/common';
import {
  type KeyMatches,
  type Match,
  type MatchesRequest,
  type MatchesResponse,
  parseSearchRequest,
} from '@skerry/api';
import type { Caller } from '@skerry/service';
import { foldKey, PATTERN_KEYS, PATTERN_MATCHES } from '@skerry/store';
import { SearchService } from '../search/search.service.js';

type StoredMatch = Match & { readonly key: string };

const escaped = (term: string): string => term.replace(/[^\p{L}\p{N}]/gu, '\\$&');
const byFirst = <T>([a]: [string, T], [b]: [string, T]): number => (a < b ? -1 : 1);

function groupByKey(files: [id: string, matches: StoredMatch[]][], isWanted: (key: string) => boolean): KeyMatches[] {
  const keys = new Map<string, { key: string; files: { id: string; matches: Match[] }[] }>();
  for (const [id, matches] of files.sort(byFirst)) {
    for (const { key, ...match } of matches) {
      const folded = foldKey(key);
      if (!isWanted(folded)) continue;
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

  async find(index: string, { term, exact, ...page }: MatchesRequest, caller: Caller): Promise<MatchesResponse> {
    const wanted = foldKey(term);
    const query = `${PATTERN_KEYS}:${exact ? escaped(wanted) : `*${escaped(wanted)}*`}`;
    const request = parseSearchRequest({ query, return: [PATTERN_MATCHES], ...page });
    const { generation, cursor, hits } = await this.searches.search(index, request, caller);
    const files = hits.map(({ id, document }): [string, StoredMatch[]] => [
      id,
      (JSON.parse(document) as { [PATTERN_MATCHES]?: StoredMatch[] })[PATTERN_MATCHES] ?? [],
    ]);
    return { generation, cursor, keys: groupByKey(files, (key) => (exact ? key === wanted : key.includes(wanted))) };
  }
}
