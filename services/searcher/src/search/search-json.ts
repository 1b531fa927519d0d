// Documents are spliced in as text: parsing them would cost time, and round their 64-bit numbers.
// Members are named one by one, as copying the rest of an object takes longer than writing all of a hit.
import { exactJson, type SearchHit, type SearchResponse } from '@skerry/api';

type Hits = readonly SearchHit<string>[];

const member = (key: string, value: unknown): string => (value === undefined ? '' : `,"${key}":${exactJson(value)}`);

function hitJson(hit: SearchHit<string>): string {
  const { children } = hit;
  return (
    `{"id":${JSON.stringify(hit.id)}` +
    member('score', hit.score) +
    member('sort', hit.sort) +
    member('virtual', hit.virtual) +
    member('highlights', hit.highlights) +
    member('passages', hit.passages) +
    member('explanation', hit.explanation) +
    (children ? `,"children":{"total":${children.total},"hits":${hitsJson(children.hits)}}` : '') +
    `,"document":${hit.document}}`
  );
}

const hitsJson = (hits: Hits): string => `[${hits.map(hitJson).join(',')}]`;

export function searchJson(response: SearchResponse<string>): string {
  const { generation, total, totalExact, tookMs } = response;
  const groups = response.groups?.map(
    (group) => `{"value":${JSON.stringify(group.value)},"total":${group.total},"hits":${hitsJson(group.hits)}}`,
  );
  return (
    `{"generation":${generation},"total":${total},"totalExact":${totalExact},"tookMs":${tookMs}` +
    member('cursor', response.cursor) +
    member('missingShards', response.missingShards) +
    `,"hits":${hitsJson(response.hits)}` +
    member('facets', response.facets) +
    member('facetTotals', response.facetTotals) +
    (groups ? `,"groups":[${groups.join(',')}]` : '') +
    `${member('groupCount', response.groupCount)}}`
  );
}
