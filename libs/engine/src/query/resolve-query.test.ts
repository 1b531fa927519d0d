import { expect, test } from 'vitest';
import { Schema } from '../schema/schema.js';
import { searcherOver } from '../testing/layouts.js';
import { resolveQuery } from './resolve-query.js';

const schema = new Schema({
  fields: {
    body: { type: 'text', analyzer: 'english' },
    tag: { type: 'keyword' },
    big: { type: 'long' },
    day: { type: 'date' },
    done: { type: 'boolean' },
    raw: { type: 'stored' },
  },
});
const layout = searcherOver(schema, [
  { body: 'The finches of the islands', tag: 'New York', big: 2n ** 62n + '', day: '2024-03-05T12:00Z', done: true },
  { body: 'Islands with a finch', tag: 'new', big: 2n ** 62n + 1n + '', day: '2024-03-06', done: false },
  { body: 'Pigeons', day: 2024 },
]);
const match = (field, text, options) => ({ type: 'match', field, text, ...options });
const term = { type: 'term', field: 'body', term: 'finch' };
const nested = (depth) => (depth === 1 ? term : { type: 'constantScore', query: nested(depth - 1) });

test.each([
  ['finch', [0, 1]],
  [match('body', 'Finches, pigeon (OR'), [0, 1, 2]],
  [match('body', 'finch pigeon', { operator: 'and' }), []],
  [match('body', 'finch pigeon island', { minimumShouldMatch: 2 }), [0, 1]],
  [match('body', 'pidgeons', { maxEdits: 1 }), [2]],
  [match('body', 'the'), []],
  [match('tag', 'New York'), [0]],
  [match('big', '4611686018427387905'), [1]],
  [match('day', '2024'), [0, 1]],
  [match('day', 2024), [2]],
  [match('done', false), [1]],
  [{ type: 'matchPhrase', field: 'body', text: 'finch of "an" island\\' }, [0]],
  [{ type: 'range', field: 'day', gt: '2023', lte: '2024-03-05' }, [0]],
  [{ type: 'range', field: 'big', gt: '4611686018427387904', lt: 2n ** 63n }, [1]],
  [
    {
      type: 'boolean',
      must: ['island'],
      mustNot: [{ type: 'queryString', text: '"(ne', syntax: 'simple' }, 'done:true'],
    },
    [1],
  ],
  [{ type: 'queryString', text: 'ne', syntax: 'simple', prefixLast: true, defaultFields: ['tag'] }, [1]],
  [{ type: 'join', query: 'pigeon', from: 'id', to: 'id' }, [2]],
  [nested(64), [0, 1]],
])('query object %#', async (object, ids) => expect(await layout.ids(resolveQuery(object, { schema }))).toEqual(ids));

test.each([term, match('body', 'finch'), { type: 'queryString', text: 'finch^3' }, { type: 'range', field: 'day' }])(
  'a boost multiplies the score of %j once',
  async (object) => {
    const scoreOf = async (query) => (await layout.scores(resolveQuery(query, { schema }))).get(0);
    expect(await scoreOf({ ...object, boost: 2 })).toBe(2 * (await scoreOf(object)));
  },
);

test.each([
  [null, 'At query: A query must be an object or a string, not null.'],
  [{ type: 'constructor' }, 'At query: There is no query type "constructor".'],
  [
    { type: 'boolean', must: [term, { ...term, field: 'bdoy' }] },
    'At query.must[1].field: There is no field "bdoy". Did you mean "body"?',
  ],
  [{ type: 'boolean', must: term }, 'At query: "must" in the boolean query must be an array of queries'],
  [
    { type: 'constantScore', query: { ...term, trem: 1 } },
    'At query.query: The term query has the unknown key "trem".',
  ],
  [{ ...term, field: 'big' }, 'At query.field: The term query needs a text or keyword field, and "big" is long.'],
  [{ type: 'exists', field: 'raw' }, '"raw" is stored'],
  [{ type: 'range', field: 'tag', gt: 1 }, 'At query.field: A range query needs a long, double, date or boolean field'],
  [{ type: 'range', field: 'day', gt: 'March' }, 'At query.gt: The date field "day" takes a date'],
  [{ type: 'range', field: 'day', gt: 1, gte: 1 }, 'both "gt" and "gte"'],
  [match('done', 'maybe'), 'At query.text: The boolean field "done" takes true or false'],
  [
    { type: 'spanOr', clauses: [{ ...term, field: 'tag' }] },
    'At query.clauses[0].field: The term query needs a text field',
  ],
  [{ type: 'regexp', field: 'tag', pattern: '(' }, 'At query.pattern:'],
  [{ type: 'wildcard', field: 'tag', pattern: '*a' }, 'leading wildcards'],
  [{ type: 'functionScore', query: term, expression: 'tag' }, 'At query.expression: Invalid reference "tag"'],
  [{ type: 'expressionRange', expression: '_score' }, 'cannot use _score'],
  [{ type: 'join', query: term, from: 'id', to: 'body' }, 'At query.to:'],
  [
    { type: 'lookup', fields: [{ field: 'tag', wieght: 1 }] },
    'At query.fields[0]: The lookup field has the unknown key',
  ],
  [{ type: 'lookup', fields: [], boostExpression: '1) + (2' }, 'At query.boostExpression: Could not parse'],
  [{ type: 'boolean', should: ['a', '(b'] }, 'At query.should[1]: This "(" is never closed.'],
  [nested(65), 'deeper than the limit of 64'],
  [{ type: 'boolean', should: new Array(1025).fill({ type: 'boolean' }) }, 'limit of 1024'],
  [
    { type: 'boolean', should: ['x '.repeat(600), match('body', 'x '.repeat(600))] },
    'At query.should[1]: The query has more clauses',
  ],
  [match('body', 'x'.repeat(70_000)), 'limit of 65536 bytes'],
])('refusal %#', (object, message) => expect(() => resolveQuery(object, { schema })).toThrow(message));

test('the synonyms of a word are one word to a match query', async () => {
  const filters = ['lowercase', { type: 'synonyms', rules: [['ny', 'new york']] }];
  const places = new Schema({ fields: { body: { type: 'text', searchAnalyzer: { tokenizer: 'standard', filters } } } });
  const texts = searcherOver(places, [{ body: 'New York' }, { body: 'NY finches' }, { body: 'Finches' }]);
  const ids = (text) => texts.ids(resolveQuery(match('body', text, { minimumShouldMatch: 2 }), { schema: places }));
  expect(await ids('ny')).toEqual([0, 1]);
  expect(await ids('ny finches')).toEqual([1]);
});
