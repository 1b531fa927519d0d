import { z } from 'zod';
import { fieldValue } from '../search-options.js';
import type { Explanation, SearchHit, SearchResponse } from '../search-response.js';
import { document, generation, integer } from './answers.js';

const byName = <Member extends z.ZodType>(member: Member) => z.record(z.string(), member);

export const explanation: z.ZodType<Explanation> = z.object({
  value: z.number(),
  description: z.string(),
  details: z.array(z.lazy(() => explanation)),
});

export const passage = z.object({
  value: integer.describe("Which of the field's values it is from. Offsets are UTF-16 units from that one's start."),
  start: integer,
  end: integer,
  text: z.string(),
  marks: z.array(z.object({ start: integer, end: integer, term: z.string(), clause: integer })),
});

export const searchHit: z.ZodType<SearchHit> = z.object({
  id: z.string(),
  score: z.number().optional().describe('Absent from a sorted search that did not ask for scores.'),
  document,
  highlights: byName(z.array(z.string())).optional().describe('HTML snippets, with the matches in `<mark>`.'),
  passages: byName(z.array(passage)).optional().describe('Plain snippets, for the fields that asked for `offsets`.'),
  sort: z.array(fieldValue.nullable()).optional().describe('One for each sort key. A date is epoch milliseconds.'),
  virtual: byName(z.number().nullable()).optional().describe('`null` where the result is not finite.'),
  children: z.object({ total: integer, hits: z.array(z.lazy(() => searchHit)) }).optional(),
  explanation: explanation.optional(),
});

export const searchResponse = z.object({
  generation,
  total: integer,
  totalExact: z.boolean().describe('When false, `total` is a lower bound.'),
  tookMs: z.number(),
  cursor: z.string().optional().describe('Absent on the last page, and when shards are missing.'),
  missingShards: z.array(integer).optional().describe('With `allowPartial`: the shards that were left out.'),
  hits: z.array(searchHit).describe('Empty when the search is grouped.'),
  facets: byName(z.array(z.object({ value: fieldValue, count: integer }))).optional(),
  facetTotals: byName(
    z.object({
      total: integer.describe('Matches that have a value.'),
      labelCount: integer.optional().describe('With `countLabels`.'),
    }),
  ).optional(),
  groups: z.array(z.object({ value: z.string().nullable(), total: integer, hits: z.array(searchHit) })).optional(),
  groupCount: integer.optional(),
}) satisfies z.ZodType<SearchResponse>;
