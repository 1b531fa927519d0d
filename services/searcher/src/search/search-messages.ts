// Between the messages of search.proto and the shapes that REST has.
import {
  type FieldValue,
  parseSearchRequest,
  type SearchHit,
  type CheckedSearchRequest,
  type SearchResponse,
  withJsonFields,
} from '@skerry/api';

interface FieldNames {
  readonly names?: string[];
}

/** A `SearchRequest` or an `ExportRequest`. The fields not named here are spelled as in REST. */
export interface SearchMessage {
  readonly index?: string;
  readonly returnFields?: FieldNames;
  readonly highlight?: FieldNames;
  readonly cursor?: string;
}

export function parseSearchMessage({
  index = '',
  returnFields,
  highlight,
  cursor,
  ...rest
}: SearchMessage): [string, CheckedSearchRequest] {
  const request = withJsonFields({
    ...rest,
    return: returnFields && (returnFields.names ?? []),
    highlight: highlight && (highlight.names ?? true),
    cursor: cursor || undefined,
  });
  return [index, parseSearchRequest(request)];
}

function valueMessage(value: FieldValue | null): object {
  if (typeof value === 'bigint') return { long: String(value) };
  if (typeof value === 'string') return { text: value };
  if (typeof value === 'number') return { number: value };
  return value === null ? {} : { boolean: value };
}

export function hitMessage({
  document,
  highlights = {},
  passages = {},
  sort,
  children,
  ...hit
}: SearchHit<string>): object {
  return {
    ...hit,
    documentJson: document,
    highlights: [
      ...Object.entries(highlights).map(([field, snippets]) => ({ field, snippets })),
      ...Object.entries(passages).map(([field, found]) => ({ field, passages: found })),
    ],
    sort: sort?.map(valueMessage),
    children: children && { total: children.total, hits: children.hits.map(hitMessage) },
  };
}

export function responseMessage({
  hits,
  facets = {},
  facetTotals,
  groups,
  ...response
}: SearchResponse<string>): object {
  return {
    ...response,
    hits: hits.map(hitMessage),
    facets: Object.entries(facets).map(([name, counts]) => ({
      name,
      counts: counts.map(({ value, count }) => ({ value: valueMessage(value), count })),
      ...facetTotals?.[name],
    })),
    groups: groups?.map(({ value, total, hits }) => ({ value: value ?? undefined, total, hits: hits.map(hitMessage) })),
  };
}
