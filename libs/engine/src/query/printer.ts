import type { Analyzer } from '../analysis/analyzer.js';
import { searchAnalyzerOf } from '../analysis/analyzers.js';
import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import { escapeQueryText, unescape } from './escapes.js';
import { normalizePattern } from './field-query.js';
import type { MultiTermQuery } from './multi-term-query.js';
import type {
  BooleanQuery,
  Bounds,
  FuzzyQuery,
  MultiPhraseQuery,
  PhraseQuery,
  Query,
  RangeQuery,
  SynonymQuery,
} from './query.js';
import { checkQuery } from './validate.js';

const NOTHING = '(-*:*)';
const MAX_PRINTED_PHRASE_WIDTH = 32_768;

const unprintable = (what: string): EngineError =>
  new EngineError('invalid-query', `The classic query syntax has no form for ${what}.`);

/**
 * Text that `parseQuery` reads, with the operator `or` and leading wildcards allowed, as a query with the same matches
 * and scores. A query that came from the parser comes back equal. Throws `invalid-query` for what the syntax lacks.
 */
export function printQuery(query: Query, schema: Schema): string {
  checkQuery(query);
  return query.type === 'boolean' && query.boost === undefined ? printClauses(query, schema) : print(query, schema);
}

function print(query: Query, schema: Schema): string {
  const text = printUnboosted(query, schema);
  if (query.boost === undefined) return text;
  // The syntax has no exponents.
  return `${text}^${Math.abs(query.boost).toLocaleString('en', { useGrouping: false, maximumSignificantDigits: 21 })}`;
}

const CLASSIC_LEAVES = [
  'term',
  'synonym',
  'phrase',
  'multiPhrase',
  'prefix',
  'wildcard',
  'regexp',
  'fuzzy',
  'termRange',
  'range',
  'exists',
] as const;

function isClassic(query: Query): query is Extract<Query, { type: (typeof CLASSIC_LEAVES)[number] }> {
  return CLASSIC_LEAVES.some((type) => type === query.type);
}

function printUnboosted(query: Query, schema: Schema): string {
  if (query.type === 'all') return '*:*';
  if (query.type === 'none') return NOTHING;
  if (query.type === 'boolean') return `(${printClauses(query, schema)})`;
  if (!isClassic(query)) throw unprintable(`a ${query.type} query`);
  if (query.type === 'term' && query.docFreq !== undefined) throw unprintable('docFreq');
  if (query.type === 'termRange' && query.locale !== undefined) throw unprintable('a locale');

  const definition = schema.field(query.field);
  const type = definition?.type;
  const analyzer = definition && type === 'text' ? searchAnalyzerOf(definition) : undefined;
  const name = escapeQueryText(query.field);
  const isOrdered = type === 'long' || type === 'double' || type === 'date' || type === 'boolean';
  if (query.type === 'exists' && type !== undefined && type !== 'stored') return `${name}:*`;
  if (query.type === 'range' && isOrdered) return `${name}:${printBounds(query, (bound) => printValue(type, bound))}`;
  if (query.type === 'synonym' || query.type === 'phrase' || query.type === 'multiPhrase') {
    if (analyzer) return name + printPhrase(query, analyzer);
    throw unprintable(`a ${query.type} query on the ${type ?? 'unknown'} field ${showValue(query.field)}`);
  }
  if (query.type === 'exists' || query.type === 'range' || (type !== 'text' && type !== 'keyword')) {
    throw unprintable(`a ${query.type} query on the ${type ?? 'unknown'} field ${showValue(query.field)}`);
  }

  if (query.type !== 'term') return `${name}${colons(isNormal(query, analyzer))}${printMultiTerm(query)}`;
  if (analyzer && query.term === '') return NOTHING;
  return `${name}${colons(!analyzer || analysesTo(analyzer, [query.term]))}${escapeQueryText(query.term)}`;
}

/** A stem need not be its own stem, so terms that analysis would change go after `::`, which skips it. */
const colons = (survivesAnalysis: boolean): string => (survivesAnalysis ? ':' : '::');

function analysesTo(analyzer: Analyzer, terms: readonly string[]): boolean {
  const tokens = analyzer.tokens(terms.join(' '));
  return (
    tokens.length === terms.length &&
    tokens.every((token, i) => token.term === terms[i] && token.position === i && !token.positionLength)
  );
}

function isNormal(query: MultiTermQuery, analyzer: Analyzer | undefined): boolean {
  const normalize = (text: string): string => analyzer?.normalize(text) ?? text;
  const survives = (text = ''): boolean => normalize(text) === text;
  switch (query.type) {
    case 'prefix':
      return survives(query.prefix);
    case 'wildcard':
    case 'regexp':
      return normalizePattern(query.pattern, normalize) === query.pattern;
    case 'fuzzy':
      return survives(query.term);
    case 'termRange':
      return [query.gt, query.gte, query.lt, query.lte].every(survives);
  }
}

function printClauses(query: BooleanQuery, schema: Schema): string {
  const { must = [], should = [], filter = [], mustNot = [], minimumShouldMatch = 0 } = query;
  if (minimumShouldMatch > 0) throw unprintable('minimumShouldMatch');
  const clauses = [
    ...must.map((clause) => `+${print(clause, schema)}`),
    ...filter.map((clause) => `+${print({ ...clause, boost: 0 }, schema)}`),
    ...should.map((clause) => print(clause, schema)),
    ...mustNot.map((clause) => `-${print(clause, schema)}`),
  ];
  return clauses.length > 0 ? clauses.join(' ') : NOTHING;
}

function printPhrase(query: PhraseQuery | MultiPhraseQuery | SynonymQuery, analyzer: Analyzer): string {
  const choices = query.type === 'synonym' ? [query.terms] : query.terms.map((terms) => [terms].flat());
  const { positions = [...choices.keys()], slop = 0 } = query.type === 'synonym' ? {} : query;
  const width = positions[positions.length - 1] - positions[0] + 1;
  // A multi-phrase of one word adds its terms' scores, and would be read back as a synonym, which does not.
  const isLoneChoice = query.type === 'multiPhrase' && choices.length === 1 && choices[0].length > 1;
  if (width > MAX_PRINTED_PHRASE_WIDTH || choices.flat().includes('') || isLoneChoice) throw unprintable('this phrase');
  const words = new Array<string>(width).fill('?');
  choices.forEach((terms, i) => (words[positions[i] - positions[0]] = terms.map(escapeQueryText).join('|')));
  const isPlain = query.type === 'phrase' && width === choices.length && analysesTo(analyzer, query.terms);
  return `${colons(isPlain)}"${words.join(' ')}"${slop > 0 ? `~${slop}` : ''}`;
}

function printMultiTerm(query: MultiTermQuery): string {
  switch (query.type) {
    case 'prefix':
      return query.prefix === '' ? '*' : `${escapeQueryText(query.prefix)}*`;
    case 'wildcard':
      return printWildcard(query.pattern);
    case 'regexp':
      return `/${query.pattern.replace(/\\.|\//gs, (part) => (part === '/' ? '\\/' : part))}/`;
    case 'fuzzy':
      return printFuzzy(query);
    case 'termRange':
      return printBounds(query, escapeQueryText);
  }
}

function printWildcard(pattern: string): string {
  let hasWildcard = false;
  const text = pattern.replace(/\\?./gsu, (symbol) => {
    if (symbol !== '*' && symbol !== '?') return escapeQueryText(symbol.replace(/^\\(?=.)/s, ''));
    hasWildcard = true;
    return symbol;
  });
  if (hasWildcard) return text;
  // A range of one term scores a constant, as the wildcard query does.
  const term = escapeQueryText(unescape(text));
  return `[${term} TO ${term}]`;
}

function printFuzzy({
  term,
  maxEdits = 2,
  prefixLength = 0,
  maxExpansions = 50,
  transpositions = true,
}: FuzzyQuery): string {
  if (term === '' || prefixLength !== 0 || maxExpansions !== 50 || !transpositions) {
    throw unprintable('a fuzzy query with an empty term, or with options other than maxEdits');
  }
  return `${escapeQueryText(term)}~${maxEdits}`;
}

function printBounds<T>({ gt, gte, lt, lte }: Bounds<T>, printBound: (bound: T) => string): string {
  const [lower, upper] = [gt ?? gte, lt ?? lte].map((bound) => (bound === undefined ? '*' : printBound(bound)));
  return `${gt === undefined ? '[' : '{'}${lower} TO ${upper}${lt === undefined ? ']' : '}'}`;
}

const FIRST_ISO_INSTANT = Date.parse('0000-01-01T00:00:00.000Z');
const LAST_ISO_INSTANT = Date.parse('9999-12-31T23:59:59.999Z');

function printValue(type: string, value: NonNullable<RangeQuery['gte']>): string {
  const number = Number(value);
  if (type === 'boolean') {
    if (number !== 0 && number !== 1) throw unprintable(`the bound ${value} on a boolean field`);
    return String(number === 1);
  }
  if (type === 'date' && Number.isInteger(number) && number >= FIRST_ISO_INSTANT && number <= LAST_ISO_INSTANT) {
    return new Date(number).toISOString();
  }
  if (typeof value === 'bigint' || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return String(value);
  // In plain digits a large double would be read back as the exact integer that those digits spell.
  return Number.isFinite(value) ? value.toExponential() : `${Math.sign(value)}e999`;
}
