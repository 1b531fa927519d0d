import { z } from 'zod';
import { parseRequest, recordOf } from './parse-request.js';
import { booleanParameter, integerParameter, listParameter, textParameter, withShortName } from './query-string.js';
import {
  children,
  count,
  drillDown,
  facet,
  group,
  highlightedField,
  query,
  queryOptions,
  sort,
} from './search-options.js';

/** Which state of the index a read is of. */
export const pointInTime = {
  minSequence: count.optional(),
  generation: count.optional(),
  snapshot: z.string().optional(),
};

const searchRequest = z.strictObject({
  query: query.optional(),
  filter: query.optional(),
  ...queryOptions,
  prefixLast: z.boolean().optional(),
  limit: count.default(10),
  count: z.boolean().default(false),
  return: z.array(z.string()).optional(),
  /** `true` stands for the index's default fields. */
  highlight: z
    .union([z.boolean(), z.array(highlightedField)], { error: 'expected a list of fields, or true' })
    .default(false),
  sort: sort.optional(),
  scores: z.boolean().optional(),
  virtualFields: recordOf(z.string()).optional(),
  facets: recordOf(facet).optional(),
  drillDown: z.array(drillDown).optional(),
  group: group.optional(),
  children: children.optional(),
  ...pointInTime,
  cursor: z.string().optional(),
  explain: z.boolean().default(false),
  allowPartial: z.boolean().default(false),
});

/** Spelling only: what this gives is then held to `searchRequest`, which also refuses unknown keys. */
const searchParameters = z.looseObject({
  q: textParameter.optional(),
  prefixLast: booleanParameter.optional(),
  limit: integerParameter.optional(),
  count: booleanParameter.optional(),
  return: listParameter.optional(),
  highlight: z.union([booleanParameter, listParameter]).optional(),
  sort: listParameter.optional(),
  scores: booleanParameter.optional(),
  facets: listParameter.transform((names) => Object.fromEntries(names.map((name) => [name, {}]))).optional(),
  minSequence: integerParameter.optional(),
  generation: integerParameter.optional(),
  explain: booleanParameter.optional(),
  allowPartial: booleanParameter.optional(),
});

/** A search as a caller writes it. */
export type SearchInput = z.input<typeof searchRequest>;
/** A checked search, with its defaults filled in. */
export type SearchRequest = z.output<typeof searchRequest>;

export function parseSearchRequest(body: unknown): SearchRequest {
  return parseRequest(searchRequest, body);
}

/** Reads a search from a URL's parameters, where `q` is short for `query`. */
export function parseSearchParameters(parameters: unknown): SearchRequest {
  return parseSearchRequest(withShortName('query', parseRequest(searchParameters, parameters)));
}
