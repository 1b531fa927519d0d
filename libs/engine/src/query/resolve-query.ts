import { automatonFor } from '../automaton/compile.js';
import { Expressions } from '../expression/expression.js';
import { polygonsFromGeoJson } from '../geo/geo-json.js';
import type { FieldType } from '../schema/field.js';
import { isJsonObject, showValue } from '../schema/json-text.js';
import { checkField, JOINED_TYPES, TERM_TYPES } from './check-field.js';
import { LOOKUP_RULES, lookupQuery } from './lookup.js';
import { parseWithin, type ParseOptions } from './parser.js';
import { ClauseBudget, clauseCount, DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH, tooComplex } from './query-limits.js';
import type { QueryObject, QueryStringQuery, QuerySyntax } from './query-object.js';
import { at } from './query-path.js';
import type { Query } from './query.js';
import { AMOUNT, BOUND, bounds, FLAG, integer, invalid, listOf, oneOf, required, shapesByType, TEXT } from './rules.js';
import { parseSimpleWithin, type SimpleParseOptions } from './simple-parser.js';
import { checkKeysAgree, RULES_BY_TYPE } from './validate.js';
import { matchPhraseQuery, matchQuery, rangeQuery } from './value-queries.js';

/** An option that only one syntax has does nothing to the query strings of the other. */
export interface ResolveOptions extends ParseOptions, SimpleParseOptions {
  /** Of the query strings. Default `lucene`. */
  readonly syntax?: QuerySyntax;
  /** What errors call the query, as the start of a path. Default `query`. */
  readonly name?: string;
}

const field = required(TEXT);
const operator = oneOf('or', 'and');
const shapeOf = shapesByType(
  'query',
  { boost: AMOUNT },
  {
    ...RULES_BY_TYPE,
    range: { field, ...bounds(BOUND) },
    queryString: {
      text: required(TEXT),
      syntax: oneOf('lucene', 'simple'),
      defaultFields: listOf(TEXT, 1, 'an array of one or more field names'),
      operator,
      prefixLast: FLAG,
    },
    match: { field, text: required(BOUND), operator, minimumShouldMatch: integer(0), maxEdits: integer(0, 2) },
    matchPhrase: { field, text: required(TEXT), slop: integer(0) },
    geoJson: {
      field,
      shape: required({ expected: 'GeoJSON', test: (value) => typeof value === 'string' || isJsonObject(value) }),
    },
    lookup: LOOKUP_RULES,
  },
);

const INDEXED_TYPES: readonly FieldType[] = [...TERM_TYPES, 'long', 'double', 'date', 'boolean', 'geo'];

/**
 * Checks a `QueryObject` from outside against a schema and the limits, and gives the query to search with.
 * An error names its place, as in `query.must[1].field`.
 */
export function resolveQuery(object: unknown, options: ResolveOptions): Query {
  const resolver = new Resolver(options);
  // A text that is the whole query has no place to name but the position in it.
  if (typeof object === 'string') return resolver.parse({ text: object });
  return resolver.resolve(object, options.name ?? 'query', 1, false);
}

class Resolver {
  private readonly budget: ClauseBudget;

  constructor(private readonly options: ResolveOptions) {
    this.budget = new ClauseBudget(options.maxClauses);
  }

  parse({ text, ...own }: Omit<QueryStringQuery, 'type'>): Query {
    const options = { ...this.options, ...withoutUndefined(own) };
    if (options.syntax === 'simple') return parseSimpleWithin(this.budget, text, options);
    if (own.prefixLast) throw invalid('"prefixLast" needs the simple syntax.');
    return parseWithin(this.budget, text, options);
  }

  resolve(given: unknown, path: string, depth: number, isInSpan: boolean): Query {
    return at(path, () => {
      const { maxDepth = DEFAULT_MAX_DEPTH } = this.options;
      if (depth > maxDepth) throw tooComplex(`nests deeper than the limit of ${maxDepth} levels`);
      if (typeof given === 'string') return this.parse({ text: given });
      if (!isJsonObject(given)) throw invalid(`A query must be an object or a string, not ${showValue(given)}.`);
      const shape = shapeOf(given.type);
      shape.check(given);
      this.checkLengths(given);

      const isSpan = (given.type as string).startsWith('span');
      const resolved: Record<string, unknown> = { ...given };
      let clauses = 0;
      const inner = (clause: unknown, place: string): Query => {
        clauses++;
        return this.resolve(clause, `${path}.${place}`, depth + 1, isSpan);
      };
      for (const key of shape.queryKeys) {
        const value = given[key];
        if (Array.isArray(value)) resolved[key] = value.map((clause, index) => inner(clause, `${key}[${index}]`));
        else if (value !== undefined) resolved[key] = inner(value, key);
      }
      const query = this.lower(resolved as unknown as Exclude<QueryObject, string>, path, isInSpan);
      checkKeysAgree(query);
      if (clauses === 0 && given.type !== 'queryString' && given.type !== 'lookup') {
        this.budget.spend(Math.max(1, clauseCount(query)));
      }
      return typeof given.boost === 'number' && query !== (resolved as unknown) ? withBoost(query, given.boost) : query;
    });
  }

  /** The object's clauses are queries already. One that needs no change is given back itself. */
  private lower(object: Exclude<QueryObject, string>, path: string, isInSpan: boolean): Query {
    const { schema, operator = schema.operator } = this.options;
    const needs = (key: string, name: string, types: readonly FieldType[]): void =>
      void at(`${path}.${key}`, () => checkField(schema, name, types, `The ${object.type} query`));

    switch (object.type) {
      case 'queryString':
        return this.parse(object);
      case 'match':
        return matchQuery(object, schema, operator, path);
      case 'matchPhrase':
        return matchPhraseQuery(object, schema, path);
      case 'range':
        return rangeQuery(object, schema, path);
      case 'lookup':
        return lookupQuery(object, schema, this.budget, path);
      case 'geoJson':
        needs('field', object.field, ['geo']);
        return {
          type: 'geoPolygon',
          field: object.field,
          polygons: at(`${path}.shape`, () => polygonsFromGeoJson(object.shape)),
        };
      case 'geoBox':
      case 'geoDistance':
      case 'geoPolygon':
        needs('field', object.field, ['geo']);
        break;
      case 'exists':
        needs('field', object.field, INDEXED_TYPES);
        break;
      case 'phrase':
      case 'multiPhrase':
      case 'spanFieldMask':
        needs('field', object.field, ['text']);
        break;
      case 'join':
        needs('from', object.from, JOINED_TYPES);
        needs('to', object.to, JOINED_TYPES);
        break;
      case 'functionScore':
      case 'expressionRange': {
        const names = at(`${path}.virtualFields`, () => new Expressions(schema, object.virtualFields));
        const compile = object.type === 'functionScore' ? 'compile' : 'compileUnscored';
        at(`${path}.expression`, () => names[compile](object.expression));
        break;
      }
      case 'wildcard':
      case 'regexp':
        needs('field', object.field, TERM_TYPES);
        at(`${path}.pattern`, () => automatonFor(object));
        if (object.type === 'wildcard' && /^[*?]/.test(object.pattern) && !this.options.allowLeadingWildcard) {
          throw invalid('A pattern cannot start with * or ? unless leading wildcards are allowed.');
        }
        break;
      default:
        if ('field' in object) needs('field', object.field, isInSpan ? ['text'] : TERM_TYPES);
    }
    return object as Query;
  }

  /** Query strings are measured by their parsers, since the simple syntax cuts a text short in place of failing. */
  private checkLengths({ type, text, term, prefix, pattern, fields }: Record<string, unknown>): void {
    const { maxBytes = DEFAULT_MAX_BYTES } = this.options;
    const isTooLong = (value: unknown): boolean => typeof value === 'string' && Buffer.byteLength(value) > maxBytes;
    const ownTexts = type === 'lookup' ? (fields as Record<string, unknown>[]).map((field) => field.text) : [];
    if (type !== 'queryString' && [text, term, prefix, pattern, ...ownTexts].some(isTooLong)) {
      throw tooComplex(`has a text longer than the limit of ${maxBytes} bytes`);
    }
  }
}

function withBoost(query: Query, boost: number): Query {
  return { ...query, boost: (query.boost ?? 1) * boost };
}

function withoutUndefined<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}
