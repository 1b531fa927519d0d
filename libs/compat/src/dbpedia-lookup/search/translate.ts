import { ApiError, parseSearchRequest, type CheckedSearchRequest } from '@skerry/api';
import {
  createAnalyzer,
  type LookupField,
  type LookupQuery,
  type LookupRange,
  type QueryObject,
  type Schema,
} from '@skerry/engine';
import { isStringField, wholeFieldOf } from '../field-types.js';
import { parseLong } from '../../java-long.js';
import type { Formula } from '../server-config.js';
import type { Search, SearchedField } from './parameters.js';

export const FRAGMENT_LENGTH = 100;
/** The engine's most. It ranks a field's passages together, and the best of each value is wanted. */
const PASSAGES = 1000;
const LEAST_LONG = -(2n ** 63n);
/** Scores are 32-bit floats. */
const MOST_SCORE = 2 ** 127;

const standard = createAnalyzer('standard');

const hasTerms = (type?: string) => type === 'text' || type === 'keyword';

/** `10,500`, where a bound that is not an integer is open, or a lone `10`. Anything else takes no part. */
function rangeOf(field: string, input: string): LookupRange | undefined {
  const bounds = input.split(',', 3).map(parseLong);
  const [gte, lte] = bounds;
  if (bounds.length === 2) return { field, gte: gte ?? LEAST_LONG, lte };
  return bounds.length === 1 && gte !== undefined ? { field, gte, lte: gte } : undefined;
}

function lookupField(searched: SearchedField, schema: Schema): LookupField {
  const { name: field, input, weight, tokenize, exact, required, allowPartialMatch } = searched;
  const lookup = { field, text: input, boost: weight, tokenize, exact, required, allowPartialMatch };
  if (!exact) return lookup;
  const definition = schema.field(field)!;
  if (isStringField(definition)) return { ...lookup, text: standard.normalize(input.trim()), wholeField: field };
  const wholeField = definition.type === 'keyword' ? field : wholeFieldOf(field);
  return schema.field(wholeField) ? { ...lookup, wholeField } : lookup;
}

/** A configured field may never have been indexed, or be only stored. It then matches nothing. */
function lookupOf(search: Search, formula: Formula | undefined, schema: Schema): LookupQuery | undefined {
  const words: LookupField[] = [];
  const ranges: LookupRange[] = [];
  for (const searched of search.fields) {
    const { name, input, required } = searched;
    const type = schema.field(name)?.type;
    if (hasTerms(type)) {
      words.push(lookupField(searched, schema));
    } else if (type === 'long' || type === 'double' || (type === undefined && searched.type === 'numeric')) {
      const range = rangeOf(name, input);
      if (range && type === undefined) return undefined;
      if (range) ranges.push(range);
    } else if (required) {
      return undefined;
    }
  }
  const { exactBoost, prefixBoost, fuzzyBoost, maxEdits, prefixLength } = search;
  const unindexed = formula?.fields.filter((name) => !schema.field(name)) ?? [];
  return {
    type: 'lookup',
    fields: words,
    ranges,
    exactBoost,
    prefixBoost,
    fuzzyBoost,
    maxEdits,
    prefixLength,
    boostExpression: formula?.expression,
    virtualFields: Object.fromEntries(unindexed.map((name) => [name, '0'])),
  };
}

function joinOf(query: LookupQuery, to: string, minScore: number, schema: Schema): QueryObject | undefined {
  const type = schema.field(to)?.type;
  if (type === undefined) return undefined;
  if (type !== 'keyword') {
    throw new ApiError('invalid-request', `"join" needs a field of the type uri, which ${JSON.stringify(to)} is not.`);
  }
  const join = { type: 'join', query, from: 'id', to, scoreMode: 'sum' } as const;
  return minScore > 0 ? { type: 'functionScore', query: join, expression: '_score', minScore } : join;
}

/** The request that answers a search on an index with this schema. Undefined if nothing can match. */
export function translate(
  search: Search,
  formula: Formula | undefined,
  schema: Schema,
): CheckedSearchRequest | undefined {
  const { maxResults, format, join } = search;
  const lookup = lookupOf(search, formula, schema);
  if (!lookup) return undefined;
  // A count ignores the least score.
  const minScore = maxResults === 0 ? 0 : Math.fround(Math.min(search.minScore, MOST_SCORE));
  const query = join === undefined ? { ...lookup, minScore } : joinOf(lookup, join, minScore, schema);
  if (!query) return undefined;

  const showsMarks = maxResults > 0 && (format === 'JSON' || format === 'JSON_FULL');
  const highlight = search.fields
    .filter(({ name, highlight }) => showsMarks && highlight && hasTerms(schema.field(name)?.type))
    .filter(({ name }) => schema.field(name)?.stored !== false)
    .map(({ name }) => ({
      field: name,
      offsets: true,
      snippetLength: FRAGMENT_LENGTH,
      maxSnippets: PASSAGES,
      // The engine marks nothing for the query inside a join.
      ...(join !== undefined && { query: lookup }),
    }));
  return parseSearchRequest({ query, limit: maxResults, highlight });
}
