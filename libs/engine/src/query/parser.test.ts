import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EngineError } from '../errors.js';
import { Schema } from '../schema/schema.js';
import { queryTexts } from '../testing/query-texts.js';
import { TEST_SCHEMA } from '../testing/random-documents.js';
import { escapeQueryText } from './escapes.js';
import { parseQuery } from './parser.js';
import { checkQuery } from './validate.js';

const parse = (text, options = {}) => parseQuery(text, { schema: TEST_SCHEMA, ...options });
const term = (text, field = 'body') => ({ type: 'term', field, term: text });
const bool = (clauses) => ({ type: 'boolean', ...clauses });
const [a, b, c] = ['a', 'b', 'c'].map((text) => term(text));

function failure(text, options) {
  try {
    return parse(text, options);
  } catch (error) {
    return error;
  }
}

test.each([
  ['a b', 'or', { should: [a, b] }],
  ['a b', 'and', { must: [a, b] }],
  ['+a b -c', 'or', { must: [a], should: [b], mustNot: [c] }],
  ['a AND b OR c', 'or', { must: [a, b], should: [c] }],
  ['a AND b OR c', 'and', { must: [a], should: [b, c] }],
  ['a || b && c', 'or', { should: [a], must: [b, c] }],
  ['a OR NOT b', 'or', { should: [a], mustNot: [b] }],
  ['!a AND b', 'or', { mustNot: [a], must: [b] }],
  ['a - b', 'and', { must: [a, b] }],
  ['-a', 'or', { mustNot: [a] }],
  ['a-b c', 'and', { must: [bool({ must: [a, b] }), c] }],
  ['a (b OR c)^2', 'and', { must: [a, bool({ should: [b, c], boost: 2 })] }],
  ['title:(a body:b) c', 'or', { should: [bool({ should: [term('a', 'title'), b] }), c] }],
])('%s with the operator %s', (text, operator, clauses) => {
  expect(parse(text, { operator })).toEqual(bool(clauses));
});

test.each([
  ['\\u0041', a],
  ['((A^2))^1.5', { ...a, boost: 3 }],
  ['"A"~3', a],
  ['"a, b"^2~3', { type: 'phrase', field: 'body', terms: ['a', 'b'], slop: 3, boost: 2 }],
  ['prose:"the dogs of running"', { type: 'phrase', field: 'prose', terms: ['dog', 'run'], positions: [0, 2] }],
  ['prose:the', { type: 'none' }],
  ['prose::Dogs', term('Dogs', 'prose')],
  ['prose:Dogs*', { type: 'prefix', field: 'prose', prefix: 'dogs' }],
  ['A?\\*\\-*', { type: 'wildcard', field: 'body', pattern: 'a?\\*-*' }],
  ['/A\\/\\W+/', { type: 'regexp', field: 'body', pattern: 'a/\\W+' }],
  ['Roam~', { type: 'fuzzy', field: 'body', term: 'roam', maxEdits: 2 }],
  ['roam~0.6', { type: 'fuzzy', field: 'body', term: 'roam', maxEdits: 1 }],
  ['{A TO "b c"]', { type: 'termRange', field: 'body', gt: 'a', lte: 'b c' }],
  ['tag:["*" TO *}', { type: 'termRange', field: 'tag', gte: '*' }],
  ['tag:"New York"', term('New York', 'tag')],
  ['id:A\\/b.txt', term('A/b.txt', 'id')],
  ['*:*', { type: 'all' }],
  ['*', { type: 'all' }],
  ['place:*', { type: 'exists', field: 'place' }],
])('%s', (text, query) => {
  expect(parse(text)).toEqual(query);
});

test.each([
  ['count:-5', { gte: -5, lte: -5 }],
  ['count:{9007199254740993 TO *]', { gt: 9007199254740993n }],
  ['price:[-1.5 TO 1e3}', { gte: -1.5, lt: 1000 }],
  ['flag:TRUE', { gte: 1, lte: 1 }],
  ['when:2024-02', { gte: Date.UTC(2024, 1), lte: Date.UTC(2024, 2) - 1 }],
  ['when:[2024 TO 2024-03-05]', { gte: Date.UTC(2024, 0), lte: Date.UTC(2024, 2, 6) - 1 }],
  ['when:{2023 TO 2024-03-05T10:30+01:00}', { gt: Date.UTC(2024, 0) - 1, lt: Date.UTC(2024, 2, 5, 9, 30) }],
  ['when:86400000', { gte: 86_400_000, lte: 86_400_000 }],
])('%s is a range', (text, bounds) => {
  expect(parse(text)).toEqual({ type: 'range', field: text.split(':')[0], ...bounds });
});

describe('with several default fields', () => {
  const inBoth = (text) => bool({ should: [{ ...term(text, 'title'), boost: 2 }, term(text)] });

  test('each word may match in any field that can take it', () => {
    const query = parse('a b', { defaultFields: ['title^2', 'body', 'count'], operator: 'and' });
    expect(query).toEqual(bool({ must: [inBoth('a'), inBoth('b')] }));
  });

  test('a stop word of one field is not required of the others', () => {
    const options = { defaultFields: ['prose', 'body'], operator: 'and' };
    const dog = bool({ should: [term('dog', 'prose'), term('dog')] });
    expect(parse('the dog', options)).toEqual(bool({ should: [term('the')], must: [dog] }));
    expect(parse('+the dog', options)).toEqual(bool({ must: [term('the'), dog] }));
  });

  test('a word still counts as one clause', () => {
    const options = { defaultFields: ['title', 'body', 'prose'] };
    expect(parse('x '.repeat(1024), options).should).toHaveLength(1024);
    expect(failure('x '.repeat(1025), options).code).toBe('too-complex');
  });
});

test('a word matches nothing in an index without text', () => {
  expect(parse('a', { schema: new Schema() })).toEqual({ type: 'none' });
});

test.each([
  [' ', 'query-syntax', 0, /empty/],
  ['a AND', 'query-syntax', 5, /ends too early/],
  ['OR a', 'query-syntax', 0, /found "OR"/],
  ['a (b c', 'query-syntax', 2, /never closed/],
  ['a) b', 'query-syntax', 1, /closes nothing/],
  ['a "b', 'query-syntax', 2, /quotation mark/],
  ['and/or', 'query-syntax', 3, /slash/],
  ['a /b(c/', 'query-syntax', 6, /closing \)/],
  ['a^b', 'query-syntax', 2, /number/],
  [`a^${'9'.repeat(40)}`, 'query-syntax', 1, /too large/],
  ['a~1.5', 'query-syntax', 1, /whole/],
  ['[a to b]', 'query-syntax', 3, /TO/],
  ['a\\', 'query-syntax', 1, /backslash/],
  ['a\\u12', 'query-syntax', 1, /hexadecimal/],
  ['a *b', 'query-syntax', 2, /leading wildcards/],
  ['a Titel:b', 'invalid-query', 2, /"Titel". Did you mean "title"/],
  ['http://example.org', 'invalid-query', 0, /"http". The fields are "id", "body"/],
  ['constructor:a', 'invalid-query', 0, /"constructor"/],
  ['count:>5', 'invalid-query', 6, /"count" takes a number or a range/],
  ['count:1*', 'invalid-query', 6, /not a prefix query/],
  ['when:2023-02-29', 'invalid-query', 5, /"when" takes a date/],
  ['extra:a', 'invalid-query', 6, /not indexed/],
])('%s is refused', (text, code, position, message) => {
  expect(failure(text)).toMatchObject({ code, position, message: expect.stringMatching(message) });
});

test.each([
  ['maxBytes', 65_536, (size) => 'é'.repeat(size >> 1) + ' '.repeat(size & 1)],
  ['maxClauses', 1024, (size) => 'a-'.repeat(size)],
  ['maxDepth', 64, (size) => `${'('.repeat(size)}a${')'.repeat(size)}`],
])('%s is %i unless it is set', (option, limit, textOfSize) => {
  expect(() => parse(textOfSize(limit))).not.toThrow();
  expect(failure(textOfSize(limit + 1))).toMatchObject({
    code: 'too-complex',
    message: expect.stringContaining(`${limit}`),
  });
  expect(() => parse(textOfSize(limit + 1), { [option]: limit + 1 })).not.toThrow();
});

test('escaped text is one word', () => {
  const texts = fc.oneof(fc.string(), fc.string({ unit: 'binary' }), queryTexts);
  fc.assert(
    fc.property(texts, (text) => {
      expect(parse(`tag:${escapeQueryText(text)}`)).toEqual(term(text, 'tag'));
    }),
    { numRuns: 500, examples: [['AND'], ['||'], ['']] },
  );
});

test('any text gives a valid query, or an EngineError with a position in the text', () => {
  const flood = fc.tuple(queryTexts, fc.nat(20_000)).map(([text, times]) => text.repeat(times).slice(0, 20_000));
  const texts = fc.oneof({ arbitrary: queryTexts, weight: 30 }, fc.string({ unit: 'binary' }), flood);
  fc.assert(
    fc.property(texts, fc.constantFrom(['body'], ['prose', 'tag^2', 'when']), (text, defaultFields) => {
      const outcome = failure(text, { defaultFields, allowLeadingWildcard: true });
      if (!(outcome instanceof Error)) return checkQuery(outcome);
      expect(outcome).toBeInstanceOf(EngineError);
      expect(outcome.position).toBeLessThanOrEqual(text.length);
    }),
    { numRuns: 2000 },
  );
});
