// Documents are spliced in as text: parsing them would cost time, and round their 64-bit numbers.
import { exactJson, type SearchHit, type SearchResponse } from '@skerry/api';

type Hits = readonly SearchHit<string>[];

/** `object`, which has at least one member, with more whose values are already JSON. */
function withMembers(object: object, members: Record<string, string | undefined>): string {
  let json = JSON.stringify(object).slice(0, -1);
  for (const key in members) if (members[key] !== undefined) json += `,"${key}":${members[key]}`;
  return `${json}}`;
}

const withHits = ({ hits, ...rest }: { readonly hits: Hits }) => withMembers(rest, { hits: hitsJson(hits) });

const hitJson = ({ sort, children, document, ...hit }: SearchHit<string>) =>
  withMembers(hit, { sort: sort && exactJson(sort), children: children && withHits(children), document });

const hitsJson = (hits: Hits): string => `[${hits.map(hitJson).join(',')}]`;

export function searchJson({ hits, facets, groups, ...response }: SearchResponse<string>): string {
  return withMembers(response, {
    hits: hitsJson(hits),
    facets: facets && exactJson(facets),
    groups: groups && `[${groups.map(withHits).join(',')}]`,
  });
}
