// The parts of a search request that sort, count and group. This checks their shapes; the engine holds them to the schema.
import { z } from 'zod';
import { isObject } from './parse-request.js';

export const count = z.int().nonnegative();

/** Text in the request's syntax, or a query object, which the searcher checks. */
export const query = z
  .custom<string | object>(
    (value) => typeof value === 'string' || isObject(value),
    'expected a string or a query object',
  )
  .meta({ type: ['string', 'object'] });

export const queryOptions = {
  syntax: z
    .enum(['lucene', 'simple'])
    .optional()
    .describe('Of query text. `simple` never fails, whatever is typed. Default: `lucene`.'),
  operator: z.enum(['and', 'or']).optional().describe("Between bare words. Default: the index's."),
};

export const fieldValue = z.union([z.string(), z.number(), z.bigint(), z.boolean()]);
const bound = z.union([z.string(), z.number(), z.bigint()]).optional();
const bounds = { gt: bound, gte: bound, lt: bound, lte: bound };

export const sortKey = z.strictObject({
  field: z.string().optional(),
  expression: z.string().optional().describe('In place of `field`.'),
  reverse: z.boolean().optional(),
  missing: z.enum(['first', 'last']).optional().describe('Where documents with no value go. Default: `last`.'),
  selector: z.enum(['min', 'max', 'middleMin', 'middleMax']).optional().describe('Which of several values counts.'),
  locale: z.string().optional().describe('Orders a keyword as this language does, such as `sv`.'),
  origin: z
    .strictObject({ lat: z.number(), lon: z.number() })
    .optional()
    .describe('For a `geo` field: sorts by the metres from here.'),
});

export const sort = z.array(z.union([z.string(), sortKey]));

export const facet = z.strictObject({
  field: z.string().optional().describe("Default: the facet's name."),
  sideways: z
    .boolean()
    .optional()
    .describe('Leave out the drill-downs on this field while counting it. Default: true.'),
  limit: count.optional().describe('How many labels to give. Default: 10.'),
  order: z.enum(['count', 'label']).optional(),
  after: fieldValue.optional().describe('With the order `label`: the last label of the page before.'),
  minCount: count.optional().describe('Default: 1.'),
  labels: z.array(fieldValue).optional().describe('Counts just these, zeros included.'),
  path: z
    .array(z.string())
    .optional()
    .describe('Reads keywords as paths, and counts the children of this one. `[]` is the root.'),
  separator: z.string().optional().describe('Between the parts of a path. Default: `/`.'),
  countLabels: z.boolean().optional().describe('Adds `labelCount` to `facetTotals`.'),
  ranges: z
    .array(z.strictObject({ label: z.string(), ...bounds }))
    .optional()
    .describe('Counts the numbers or dates in each range, in place of labels.'),
  expression: z.string().optional().describe('With `ranges`, in place of `field`.'),
});

export const drillDown = z.strictObject({
  field: z.string(),
  value: fieldValue.optional(),
  path: z.array(z.string()).optional(),
  separator: z.string().optional(),
  range: z.strictObject(bounds).optional(),
  query: query.optional(),
});

export const group = z.strictObject({
  field: z.string().describe('A keyword field.'),
  sort: sort.optional().describe("Orders the groups by the best document of each. Default: the search's."),
  limit: count.default(10).describe('Groups in the page.'),
  offset: count.default(0),
  hitLimit: count.default(1).describe('Hits in each group.'),
  hitOffset: count.default(0),
  countGroups: z.boolean().optional().describe('Adds `groupCount`.'),
});

export const children = z.strictObject({ limit: count.default(10), sort: sort.optional() });

export const highlightedField = z.union([
  z.string(),
  z.strictObject({
    field: z.string(),
    maxSnippets: count.optional().describe('Default: 3.'),
    snippetLength: count.optional().describe('In UTF-16 units. Default: 160.'),
    whole: z.boolean().optional().describe('Every value in full, in place of snippets.'),
    offsets: z.boolean().optional().describe('Gives `passages` in place of `highlights`.'),
    query: query.optional().describe("What to mark. Default: the search's query."),
  }),
]);
