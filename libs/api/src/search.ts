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
  minSequence: count.optional().describe('Wait until the write with this `sequence` is searchable.'),
  generation: count.optional().describe('Read this commit. Default: the newest.'),
  snapshot: z.string().optional().describe('In place of `generation`: the name of a snapshot.'),
};

export const searchRequest = z.strictObject({
  query: query.optional().describe('What to find. Default: all documents.'),
  filter: query.optional().describe('Like `query`, without scoring.'),
  ...queryOptions,
  prefixLast: z.boolean().optional().describe('With the `simple` syntax: the last word may be unfinished.'),
  limit: count.default(10).describe('Hits in the page. 0 gives only the exact total.'),
  count: z.boolean().default(false).describe('Make `total` exact.'),
  return: z.array(z.string()).optional().describe('The fields that fill `document`. Default: all but the lazy ones.'),
  highlight: z
    .union([z.boolean(), z.array(highlightedField)], { error: 'expected a list of fields, or true' })
    .default(false)
    .describe('Fields to make snippets of, or `true` for the default fields.'),
  sort: sort
    .optional()
    .describe('Fields, with `-` before one to reverse it, or `_score` or `_doc`. Default: best first.'),
  scores: z.boolean().optional().describe('Give sorted hits a score too.'),
  virtualFields: recordOf(z.string()).optional().describe('Expressions by name, to sort and count by.'),
  facets: recordOf(facet).optional().describe('What to count among the matches, by name.'),
  drillDown: z
    .array(drillDown)
    .optional()
    .describe('Narrows the hits and the other facets, but not the facet on its own field.'),
  group: group.optional().describe('Gives `groups` in place of `hits`.'),
  children: children.optional().describe('With a `toParent` query: adds to each hit its children that match.'),
  ...pointInTime,
  cursor: z
    .string()
    .optional()
    .describe('From the last answer: with the same request, gives the next page at the same generation.'),
  explain: z.boolean().default(false).describe('Adds to each hit how its score came about.'),
  allowPartial: z
    .boolean()
    .default(false)
    .describe('Answer without the shards that have no replica, and list them in `missingShards`.'),
});

/** Spelling only: what this gives is then held to `searchRequest`, which also refuses unknown keys. */
export const searchParameters = z.looseObject({
  q: textParameter.optional().describe('Short for `query`.'),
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
export type SearchRequest = z.input<typeof searchRequest>;
/** A checked search, with its defaults filled in. */
export type CheckedSearchRequest = z.output<typeof searchRequest>;

export function parseSearchRequest(body: unknown): CheckedSearchRequest {
  return parseRequest(searchRequest, body);
}

/** Reads a search from a URL's parameters, where `q` is short for `query`. */
export function parseSearchParameters(parameters: unknown): CheckedSearchRequest {
  return parseSearchRequest(withShortName('query', parseRequest(searchParameters, parameters)));
}
