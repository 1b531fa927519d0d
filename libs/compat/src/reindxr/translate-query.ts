import { isDeepStrictEqual } from 'node:util';
import { problemOf } from '@skerry/api';
import { type Analyzer, createAnalyzer, parseQuery, type Query, type QueryLimits, type Schema } from '@skerry/engine';
import { CONTENTS, fieldOf, METADATA_MODIFIED } from './fields.js';
import { withoutStopWords } from './stop-words.js';
import { withIdPrefix } from './user-ids.js';

/** reindxr reads a query once for its Portuguese documents, and once as English for all the others. */
export type Language = 'en' | 'pt';

export interface Translation extends Readonly<Record<Language, Query>> {
  /** Finds the documents of both kinds. */
  readonly both: Query;
}

/** What a query is read against. */
export interface Target {
  readonly index: string;
  readonly schema: Schema;
  /** What the index has before the ids that the query speaks of. */
  readonly idPrefix: string;
}

const ENGLISH = createAnalyzer('english');
const PORTUGUESE = createAnalyzer('brazilian');
const NONE: Query = { type: 'none' };
const IN_PORTUGUESE: Query = { type: 'term', field: 'lang', term: 'pt' };
/** Stands for every field that the index lacks. `metadataFieldOf` gives this name to no key. */
const UNKNOWN = 'metadata.unknown';

const extended = new WeakMap<Schema, Schema>();

function withUnknownField(schema: Schema): Schema {
  if (!extended.has(schema)) {
    extended.set(schema, schema.extend({ fields: { [UNKNOWN]: { type: 'text' } } }, { maxFields: Infinity }));
  }
  return extended.get(schema)!;
}

/** Changes each clause of a parsed query. A group whose clauses are all left out is left out too. */
function mapClauses(query: Query, change: (clause: Query) => Query | undefined): Query | undefined {
  if (query.type !== 'boolean') return change(query);
  const each = (clauses: readonly Query[] = []) => clauses.flatMap((clause) => mapClauses(clause, change) ?? []);
  const [must, should, mustNot] = [each(query.must), each(query.should), each(query.mustNot)];
  return must.length + should.length + mustNot.length > 0 ? { ...query, must, should, mustNot } : undefined;
}

function inIndexTerms(clause: Query): Query {
  if ('field' in clause && clause.field === UNKNOWN) return NONE;
  if (clause.type !== 'range' || clause.field !== METADATA_MODIFIED) return clause;
  // To reindxr, a file with no metadata has the time 0.
  const { gt = -1, gte = 0, lt = 1, lte = 0 } = clause;
  if (!(gt < 0 && gte <= 0 && lt > 0 && lte >= 0)) return clause;
  const lacking: Query = {
    type: 'boolean',
    must: [{ type: 'all' }],
    mustNot: [{ type: 'exists', field: clause.field }],
  };
  return { type: 'boolean', should: [clause, lacking] };
}

function parse(text: string, { index, schema }: Target, limits: QueryLimits): Query | undefined {
  const fieldNamed = (name: string) => (schema.field(fieldOf(index, name)) ? fieldOf(index, name) : UNKNOWN);
  try {
    const defaultFields = [fieldNamed(CONTENTS)];
    return parseQuery(text, {
      ...limits,
      schema: withUnknownField(schema),
      fieldMap: { get: fieldNamed },
      defaultFields,
      operator: 'and',
    });
  } catch (error) {
    if (['query-syntax', 'invalid-query'].includes(problemOf(error).code)) return undefined;
    throw error;
  }
}

/** Undefined if the text does not parse. */
export function translateQuery(text: string, target: Target, limits: QueryLimits): Translation | undefined {
  const { schema, idPrefix } = target;
  const parsed = parse(text, target, limits);
  if (!parsed) return undefined;
  const readBy = (analyzer: Analyzer): Query => {
    // Such a field holds stop words, which reindxr's do not. Any other has its own analyzer's say.
    const isStopWord = (field: string, term: string) =>
      schema.field(field)?.languageField !== undefined && analyzer.tokens(term).length === 0;
    const translate = (clause: Query) => withoutStopWords(isStopWord, inIndexTerms(withIdPrefix(idPrefix, clause)));
    return mapClauses(parsed, translate) ?? NONE;
  };
  const [en, pt] = [readBy(ENGLISH), readBy(PORTUGUESE)];
  if (isDeepStrictEqual(en, pt) || !schema.field('lang')) return { en, pt: en, both: en };
  const should: Query[] = [
    { type: 'boolean', must: [en], mustNot: [IN_PORTUGUESE] },
    { type: 'boolean', must: [pt], filter: [IN_PORTUGUESE] },
  ];
  return { en, pt, both: { type: 'boolean', should } };
}
