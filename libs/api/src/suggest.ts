import { z } from 'zod';
import { parseRequest, recordOf } from './parse-request.js';
import { booleanParameter, integerParameter, textParameter, withShortName } from './query-string.js';
import { count, query, queryOptions } from './search-options.js';
import { pointInTime } from './search.js';

export const suggestRequest = z.strictObject({
  type: z
    .enum(['words', 'values', 'spelling'])
    .default('words')
    .describe("Complete the last word, offer a field's whole values, or correct the spelling."),
  text: z.string().describe('What has been typed.'),
  field: z.string().optional().describe("Default: the index's first default field."),
  limit: z.int().positive().default(5),
  filter: query.optional().describe('Only its matches give suggestions.'),
  syntax: queryOptions.syntax,
  operator: queryOptions.operator.describe('For `infix`: `or` makes one word enough. Default: `and`.'),
  match: z
    .enum(['prefix', 'fuzzy', 'infix'])
    .optional()
    .describe('For `values`: how the text must occur. Default: `prefix`.'),
  weight: z.string().optional().describe('For `values`: the numeric field or expression that ranks them.'),
  virtualFields: recordOf(z.string()).optional().describe('Expressions by name, for `weight`.'),
  maxEdits: count.optional().describe('For `fuzzy`: the mistakes that a word may have, 1 or 2. Default: 1.'),
  prefixLength: count.optional().describe('For `fuzzy`: the leading characters that must be right. Default: 1.'),
  transpositions: z.boolean().optional().describe('For `fuzzy`: a swap of neighbours is one mistake. Default: true.'),
  exactFirst: z.boolean().optional().describe('For `fuzzy`: values that need no edit come first. Default: true.'),
  ...pointInTime,
});

export const suggestParameters = z.looseObject({
  q: textParameter.optional().describe('Short for `text`.'),
  limit: integerParameter.optional(),
  maxEdits: integerParameter.optional(),
  prefixLength: integerParameter.optional(),
  transpositions: booleanParameter.optional(),
  exactFirst: booleanParameter.optional(),
  minSequence: integerParameter.optional(),
  generation: integerParameter.optional(),
});

export type SuggestRequest = z.input<typeof suggestRequest>;
export type CheckedSuggestRequest = z.output<typeof suggestRequest>;

export interface Suggestion {
  readonly text: string;
  /** `text` as HTML, with what was typed, or what was corrected, in `<mark>`. */
  readonly highlight: string;
  readonly weight: number;
  /** For `values`: the document that holds it. */
  readonly id?: string;
}

export interface SuggestResponse {
  readonly generation: number;
  readonly suggestions: readonly Suggestion[];
}

export function parseSuggestRequest(body: unknown): CheckedSuggestRequest {
  return parseRequest(suggestRequest, body);
}

/** `q` is short for `text`. */
export function parseSuggestParameters(parameters: unknown): CheckedSuggestRequest {
  return parseSuggestRequest(withShortName('text', parseRequest(suggestParameters, parameters)));
}
