import { tooComplex } from '../query/query-limits.js';
import { FLAG, integer, invalid, listOf, NUMBER, OBJECT, oneOf, required, shapesByType, TEXT } from '../query/rules.js';
import { checkQuery } from '../query/validate.js';
import { isJsonObject, showValue } from '../schema/json-text.js';
import type { SuggestRequest } from './suggestion.js';

export const DEFAULT_LIMIT = 5;
const MAX_TEXT_LENGTH = 1024;

const shapeOf = shapesByType(
  'suggestion request',
  {
    field: required(TEXT),
    text: required(TEXT),
    limit: integer(1),
    filter: OBJECT,
    statistics: OBJECT,
    deadline: NUMBER,
    signal: { expected: 'an AbortSignal', test: (value) => value instanceof AbortSignal },
  },
  {
    values: {
      match: oneOf('prefix', 'fuzzy', 'infix'),
      weight: TEXT,
      virtualFields: OBJECT,
      maxEdits: integer(1, 2),
      prefixLength: integer(0),
      transpositions: FLAG,
      exactFirst: FLAG,
      operator: oneOf('or', 'and'),
    },
    words: { terms: listOf(TEXT, 0, 'an array of strings') },
    spelling: {},
  },
);

export function checkSuggestRequest(request: SuggestRequest): void {
  const given: unknown = request;
  if (!isJsonObject(given)) throw invalid(`A suggestion request must be an object, not ${showValue(given)}.`);
  shapeOf(request.type).check(request);
  if (request.text.length > MAX_TEXT_LENGTH) {
    throw tooComplex(`is longer than the limit for suggestions, ${MAX_TEXT_LENGTH} characters`);
  }
  if (request.filter) checkQuery(request.filter);
}
