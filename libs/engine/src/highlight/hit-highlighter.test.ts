import { describe, expect, it } from 'vitest';
import { createAnalyzer } from '../analysis/analyzers.js';
import { LeafSearcher } from '../multi/leaf-searcher.js';
import { parseQuery } from '../query/parser.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { Random, testSeed } from '../testing/random.js';
import { findPassages } from './highlight.js';

const synonyms = {
  type: 'synonyms',
  rules: [
    ['ny', 'new york'],
    ['tv', 'television'],
  ],
};
const words = (...filters) => ({ tokenizer: 'standard', filters: ['lowercase', ...filters] });
const schema = new Schema({
  fields: {
    plain: { type: 'text', positionGap: 0 },
    indexed: { type: 'text', analyzer: words(synonyms, 'porter'), searchAnalyzer: words('porter') },
    searched: { type: 'text', analyzer: words(), searchAnalyzer: words(synonyms) },
    html: { type: 'text', analyzer: { charFilters: ['html', { type: 'mapping', mappings: { ß: 'ss' } }], ...words() } },
    grams: { type: 'text', analyzer: { tokenizer: { type: 'ngram', min: 2, max: 2 } } },
    parts: { type: 'text', analyzer: { tokenizer: 'whitespace', filters: ['wordDelimiter', 'lowercase'] } },
    'deep.note': { type: 'text' },
    long: { type: 'text', lazy: true },
    secret: { type: 'text', stored: false },
  },
});

function searcherOf(...documents) {
  const prepared = documents.map((document, id) => prepareDocument(schema, { id, ...document }));
  return new LeafSearcher({ schema, leaves: buildLeaves(prepared, [0]) });
}

const withBrackets = (html) => html.replaceAll('<mark>', '[').replaceAll('</mark>', ']');

/** The whole of a field of a document that the query must find. */
function show(field, value, query) {
  const parsed = typeof query === 'string' ? parseQuery(query, { schema, defaultFields: [field] }) : query;
  const { hits } = searcherOf({ [field]: value }).search(parsed, { fetch: { highlight: [{ field, whole: true }] } });
  return hits[0].highlights[field].map(withBrackets).join(' / ');
}

const term = (text) => ({ type: 'term', field: 'plain', term: text });
const near = (clauses, more) => ({
  type: 'spanNear',
  clauses: clauses.map((each) => (each.type ? each : term(each))),
  ...more,
});

describe('what is marked', () => {
  it.each([
    ['indexed', 'TVs in NY, new to York', '"new york"', 'TVs in [NY], new to York'],
    ['indexed', 'A TV in New York', 'televisions ny', 'A [TV] in [New York]'],
    ['searched', 'new TV in York, New York', 'ny television', 'new [TV] in York, [New] [York]'],
    ['searched', 'a tv, my television, my tv', '"my tv"', 'a tv, [my] [television], [my] [tv]'],
    ['html', '<b>Stra&szlig;e</b> b', 'strasse b', '&lt;b&gt;[Stra&amp;szlig;e]&lt;/b&gt; [b]'],
    ['grams', 'x𐐨𐐩𐐪y𐐨𐐩', '"𐐨𐐩𐐪"', 'x[𐐨𐐩𐐪]y𐐨𐐩'],
    ['parts', 'a PowerShot-500', 'sho* 500', 'a Power[Shot]-[500]'],
    ['plain', ['x a', 'b\n\ta', 'none'], '"a b"', 'x [a] / [b]\n\ta / none'],
    ['deep.note', 'a b', 'b', 'a [b]'],
    ['long', 'a b', 'b', 'a [b]'],
  ])('in %s, %j by %s', (field, value, query, expected) => {
    expect(show(field, value, query)).toBe(expected);
  });

  it.each([
    [near(['a', 'b', 'c'], { slop: 1 }), 'a c b c x x a b', '[a] c [b] [c] x x a b'],
    [near(['a', 'b'], { ordered: false }), 'b a x b x a', '[b] [a] x b x a'],
    [{ type: 'spanFirst', query: term('a'), end: 2 }, 'x a a', 'x [a] a'],
    [{ type: 'spanNot', include: term('a'), exclude: term('b'), after: 1 }, 'a b a x', 'a b [a] x'],
    [near([{ type: 'spanOr', clauses: [term('a'), near(['b', 'b'])] }, 'c']), 'b c b b c a', 'b c [b] [b] [c] a'],
    [
      {
        type: 'multiPhrase',
        field: 'plain',
        terms: [
          ['a', 'b'],
          ['b', 'c'],
        ],
        slop: 2,
      },
      'b x x x x c a',
      'b x x x x [c] [a]',
    ],
  ])('only where %j matches', (query, text, expected) => {
    expect(show('plain', text, query)).toBe(expected);
  });

  const seed = testSeed();
  it(`something in just the documents that a phrase or a span finds (SEED=${seed})`, () => {
    const random = new Random(seed);
    const some = (least, most, make) => Array.from({ length: random.integer(least, most) }, make);
    const letter = () => random.pick(['a', 'b', 'c', 'd', 'e']);
    const span = (depth) =>
      random.pick([
        () =>
          near(
            some(2, 3, () => clause(depth)),
            { slop: random.integer(0, 2), ordered: random.fraction() < 0.5 },
          ),
        () => ({ type: 'spanNot', include: clause(depth), exclude: clause(depth), before: random.integer(0, 2) }),
        () => ({ type: 'spanFirst', query: clause(depth), end: random.integer(1, 5) }),
      ])();
    const clause = (depth) => (depth > 0 && random.fraction() < 0.4 ? span(depth - 1) : term(letter()));
    const phrase = () => ({
      type: 'multiPhrase',
      field: 'plain',
      terms: some(2, 3, () => [...new Set(some(1, 2, letter))]),
    });

    const documents = some(30, 30, () => ({ plain: some(1, 2, () => some(1, 6, letter).join(' ')) }));
    const searcher = searcherOf(...documents);
    const all = searcher.search({ type: 'all' }, { limit: 30 }).hits;
    for (const query of some(150, 150, () => (random.fraction() < 0.3 ? phrase() : span(1)))) {
      const found = searcher.search(query, { limit: 30 }).hits.map(({ doc }) => doc);
      const marked = searcher.fetch(query, all, { highlight: ['plain'] }).filter(({ highlights }) => highlights.plain);
      expect(new Set(marked.map(({ doc }) => doc)), JSON.stringify(query)).toEqual(new Set(found));
    }
  });
});

describe('a request', () => {
  const searcher = searcherOf({ plain: ['none', '😀 Cat and dog. Then a dog'], long: 'a <cat>', secret: 'cat' });
  const query = parseQuery('cat dog', { schema });
  const fetch = (...highlight) => searcher.search(query, { fetch: { highlight } }).hits[0];

  it('gives offsets or HTML for each field, with its own options and query', () => {
    const { highlights, passages } = fetch(
      { field: 'plain', offsets: true, maxSnippets: 1, snippetLength: 15 },
      { field: 'long', query: parseQuery('long:a', { schema }) },
    );
    expect(highlights).toEqual({ long: ['<mark>a</mark> &lt;cat&gt;'] });
    const marks = [
      { start: 3, end: 6, term: 'cat', clause: 0 },
      { start: 11, end: 14, term: 'dog', clause: 1 },
    ];
    expect(passages).toEqual({ plain: [{ value: 1, start: 3, end: 15, text: 'Cat and dog.', marks }] });
  });

  it.each([
    ['secret', /"secret" cannot be highlighted: it is not stored/],
    ['missing', /no such field/],
    [{ field: 'plain', maxSnippets: 1001 }, /maxSnippets must be/],
    [{ field: 'plain', query: { type: 'term' } }, /needs "field"/],
  ])('is refused for %j, even with no hits', (request, message) => {
    expect(() => searcher.search({ type: 'none' }, { fetch: { highlight: [request] } })).toThrow(message);
  });
});

it('finds passages in a text that is in no index', () => {
  expect(findPassages(term('run'), 'plain', createAnalyzer(words('porter')), ['Running'])).toEqual([
    { value: 0, start: 0, end: 7, text: 'Running', marks: [{ start: 0, end: 7, term: 'run', clause: 0 }] },
  ]);
});
