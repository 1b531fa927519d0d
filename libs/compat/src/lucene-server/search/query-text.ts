// `queryText`, and the parsers that read it.
import type { Query } from '@skerry/engine';
import { z } from 'zod';
import { locale } from '../analysis/named-analyzers.js';
import { isString, type Field } from '../fields/field.js';
import type { Fields } from '../fields/fields.js';
import { count, flag, NO_EFFECT, object, ofClass, oneClassOf } from '../protocol/parameters.js';
import { refusal } from '../protocol/refusal.js';
import { resolve, type Scope } from './scope.js';
import { SIMPLE_OPERATORS, simpleQuery } from './simple-syntax.js';

const PATH = 'search > queryParser';

const shared = {
  defaultOperator: z.enum(['or', 'and']).default('or'),
  enablePositionIncrements: flag(true).describe('Whether a stop word leaves a gap in a phrase'),
};
const classic = {
  ...shared,
  phraseSlop: count().default(0),
  fuzzyMinSim: z.number().min(0).default(2).describe('The edits for a bare ~, or below 1 the share that must stay'),
  fuzzyPrefixLength: count().default(0),
  locale: locale.optional().describe(NO_EFFECT),
};
const boostedFields = z
  .array(z.union([z.string(), object({ field: z.string(), boost: z.number().min(0).max(1e8).default(1) })]))
  .min(1);

export const queryParser = oneClassOf(
  [
    ofClass('classic', { defaultField: z.string(), ...classic }),
    ofClass('MultiFieldQueryParser', { fields: boostedFields, ...classic }),
    ofClass('SimpleQueryParser', {
      fields: boostedFields,
      operators: z.array(z.enum(SIMPLE_OPERATORS)).default([]),
      ...shared,
    }),
  ],
  (given = 'classic') => given,
);

export type QueryParser = z.output<typeof queryParser>;

export function searchableField(fields: Fields, name: string, path: string): Field {
  const field = fields.get(name, path);
  if (!field.isSearchable) throw refusal(path, `field "${name}" was not registered with search=true`);
  return field;
}

function defaultFieldsOf(parser: QueryParser | undefined, fields: Fields): { key: string; boost: number }[] {
  if (!parser) {
    const searched = fields.all.filter((field) => field.isSearchable && (isString(field) || field.type === 'boolean'));
    return searched.map(({ key }) => ({ key, boost: 1 }));
  }
  if (parser.class === 'classic')
    return [{ key: searchableField(fields, parser.defaultField, `${PATH} > defaultField`).key, boost: 1 }];
  return parser.fields.map((given, index) => {
    const { field, boost } = typeof given === 'string' ? { field: given, boost: 1 } : given;
    return { key: searchableField(fields, field, `${PATH} > fields[${index}]`).key, boost };
  });
}

/** Applies the options that act on what a text has become. */
function adjusted(query: Query, parser: QueryParser | undefined, fields: Fields): Query {
  switch (query.type) {
    case 'boolean': {
      // In the simple syntax, a word that analysis drops must not make the others fail.
      const isKept = ({ type }: Query) => type !== 'none' || parser?.class !== 'SimpleQueryParser';
      const [must, should, mustNot] = [query.must, query.should, query.mustNot].map((clauses) =>
        clauses?.map((clause) => adjusted(clause, parser, fields)).filter(isKept),
      );
      return must?.length || should?.length ? { ...query, must, should, mustNot } : { type: 'none' };
    }
    case 'phrase':
    case 'multiPhrase':
      return parser?.enablePositionIncrements === false ? { ...query, positions: undefined } : query;
    case 'fuzzy':
      return parser && 'fuzzyPrefixLength' in parser ? { ...query, prefixLength: parser.fuzzyPrefixLength } : query;
    case 'termRange':
      return { ...query, locale: fields.all.find(({ key }) => key === query.field)?.collation };
    default:
      return query;
  }
}

/** `field` takes the place of the parser's own default fields. */
export async function parseText(
  scope: Scope,
  text: string,
  parser: QueryParser | undefined,
  path: string,
  field?: Field,
): Promise<Query> {
  const { fields, host } = scope;
  const { maxQueryBytes, maxDepth } = host.settings;
  if (Buffer.byteLength(text) > maxQueryBytes)
    throw refusal(path, `it is longer than ${maxQueryBytes} bytes (--max-query-bytes)`);
  const searched = field ? [{ key: field.key, boost: 1 }] : defaultFieldsOf(parser, fields);
  const operator = parser?.defaultOperator ?? 'or';
  if (parser?.class === 'SimpleQueryParser') {
    const query = simpleQuery(text, {
      fields: searched,
      operators: parser.operators,
      operator,
      maxDepth: maxDepth / 4,
    });
    return adjusted(await resolve(scope, query, path), parser, fields);
  }
  const query = await resolve(scope, text, path, {
    operator,
    defaultFields: searched.map(({ key, boost }) => (boost === 1 ? key : `${key}^${boost.toFixed(9)}`)),
    fieldMap: new Map(fields.all.filter(({ isSearchable }) => isSearchable).map(({ name, key }) => [name, key])),
    defaultSlop: parser?.phraseSlop,
    defaultMaxEdits: parser?.fuzzyMinSim,
  });
  return adjusted(query, parser, fields);
}
