import { z } from 'zod';
import { parseRequest, recordOf } from './parse-request.js';
import { booleanParameter, integerParameter, textParameter, withShortName } from './query-string.js';
import { count, query, queryOptions } from './search-options.js';
import { pointInTime } from './search.js';

const suggestRequest = z.strictObject({
  type: z.enum(['words', 'values', 'spelling']).default('words'),
  text: z.string(),
  /** Default: the index's first default field. */
  field: z.string().optional(),
  limit: count.default(5),
  filter: query.optional(),
  ...queryOptions,
  match: z.enum(['prefix', 'fuzzy', 'infix']).optional(),
  weight: z.string().optional(),
  virtualFields: recordOf(z.string()).optional(),
  maxEdits: count.optional(),
  prefixLength: count.optional(),
  exactFirst: z.boolean().optional(),
  ...pointInTime,
});

const suggestParameters = z.looseObject({
  q: textParameter.optional(),
  limit: integerParameter.optional(),
  maxEdits: integerParameter.optional(),
  prefixLength: integerParameter.optional(),
  exactFirst: booleanParameter.optional(),
  minSequence: integerParameter.optional(),
  generation: integerParameter.optional(),
});

export type SuggestInput = z.input<typeof suggestRequest>;
export type SuggestRequest = z.output<typeof suggestRequest>;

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

export function parseSuggestRequest(body: unknown): SuggestRequest {
  return parseRequest(suggestRequest, body);
}

/** `q` is short for `text`. */
export function parseSuggestParameters(parameters: unknown): SuggestRequest {
  return parseSuggestRequest(withShortName('text', parseRequest(suggestParameters, parameters)));
}
