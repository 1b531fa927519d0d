// The parts of a search request that sort, count and group. This checks their shapes; the engine holds them to the schema.
import { z } from 'zod';
import { isObject } from './parse-request.js';

export const count = z.int().nonnegative();

/** Text in the request's syntax, or a query object, which the searcher checks. */
export const query = z.custom<string | Readonly<Record<string, unknown>>>(
  (value) => typeof value === 'string' || isObject(value),
  'expected a string or a query object',
);

export const queryOptions = {
  syntax: z.enum(['lucene', 'simple']).optional(),
  operator: z.enum(['and', 'or']).optional(),
};

const fieldValue = z.union([z.string(), z.number(), z.bigint(), z.boolean()]);
const bound = z.union([z.string(), z.number(), z.bigint()]).optional();
const bounds = { gt: bound, gte: bound, lt: bound, lte: bound };

const sortKey = z.strictObject({
  field: z.string().optional(),
  expression: z.string().optional(),
  reverse: z.boolean().optional(),
  missing: z.enum(['first', 'last']).optional(),
  selector: z.enum(['min', 'max', 'middleMin', 'middleMax']).optional(),
  locale: z.string().optional(),
  origin: z.strictObject({ lat: z.number(), lon: z.number() }).optional(),
});

export const sort = z.array(z.union([z.string(), sortKey]));

export const facet = z.strictObject({
  field: z.string().optional(),
  sideways: z.boolean().optional(),
  limit: count.optional(),
  order: z.enum(['count', 'label']).optional(),
  after: fieldValue.optional(),
  minCount: count.optional(),
  labels: z.array(fieldValue).optional(),
  path: z.array(z.string()).optional(),
  separator: z.string().optional(),
  countLabels: z.boolean().optional(),
  ranges: z.array(z.strictObject({ label: z.string(), ...bounds })).optional(),
  expression: z.string().optional(),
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
  field: z.string(),
  sort: sort.optional(),
  limit: count.default(10),
  offset: count.default(0),
  hitLimit: count.default(1),
  hitOffset: count.default(0),
  countGroups: z.boolean().optional(),
});

export const children = z.strictObject({ limit: count.default(10), sort: sort.optional() });

export const highlightedField = z.union([
  z.string(),
  z.strictObject({
    field: z.string(),
    maxSnippets: count.optional(),
    snippetLength: count.optional(),
    whole: z.boolean().optional(),
    offsets: z.boolean().optional(),
    query: query.optional(),
  }),
]);
