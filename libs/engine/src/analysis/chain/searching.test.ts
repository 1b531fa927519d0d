import { describe, expect, it } from 'vitest';
import { MemorySink } from '../../codec/byte-sink.js';
import { LeafSearcher } from '../../multi/leaf-searcher.js';
import { parseQuery } from '../../query/parser.js';
import { printQuery } from '../../query/printer.js';
import { parseSimpleQuery } from '../../query/simple-parser.js';
import { prepareDocument } from '../../schema/prepare-document.js';
import { Schema } from '../../schema/schema.js';
import { checkSegment } from '../../segment/check-segment.js';
import { mergeSegments } from '../../segment/segment-merger.js';
import { Segment } from '../../segment/segment.js';
import { buildLeaves } from '../../segment/testing/build-segment.js';

const words = (...filters) => ({ tokenizer: 'standard', filters: ['lowercase', ...filters] });
const synonyms = {
  type: 'synonyms',
  rules: [
    ['ny', 'new york', 'big apple'],
    ['tv', 'television'],
    ['usa', 'states of america'],
  ],
};
const schema = new Schema({
  fields: {
    searched: { type: 'text', analyzer: words('stop'), searchAnalyzer: words(synonyms, 'stop') },
    indexed: { type: 'text', analyzer: words(synonyms), searchAnalyzer: 'standard' },
    both: { type: 'text', analyzer: words(synonyms) },
    folded: {
      type: 'text',
      analyzer: { charFilters: [{ type: 'mapping', mappings: { '.': '', x: '*' } }], ...words('asciiFolding') },
    },
    weighted: { type: 'text', analyzer: { tokenizer: 'whitespace', filters: ['delimitedPayload'] } },
    whole: { type: 'text', analyzer: { tokenizer: 'keyword' } },
    gap: { type: 'text', analyzer: { tokenizer: 'whitespace', filters: ['stop'] }, positionGap: 1 },
    counts: { type: 'text', positions: false },
    plain: { type: 'text' },
    flat: { type: 'text', norms: false },
    secret: { type: 'text', stored: false },
    'deep.secret': { type: 'long', stored: false },
    key: { type: 'keyword', binary: true },
    blob: { type: 'stored', binary: true },
    day: { type: 'date', resolution: 'day' },
    month: { type: 'date', resolution: 'month' },
  },
  operator: 'and',
});

/** Searches the documents in two segments with one deleted, and again after a merge, which must change nothing. */
function indexOf(documents) {
  const prepared = [{}, ...documents].map((document, i) => prepareDocument(schema, { id: i - 1, ...document }));
  const leaves = buildLeaves(prepared, [0, 2].slice(0, documents.length), new Set([0]));
  const sink = new MemorySink();
  mergeSegments(leaves, sink);
  expect(checkSegment({ bytes: sink.bytes() })).toEqual([]);
  const merged = [{ segment: Segment.open({ bytes: sink.bytes() }) }];
  return (query) => {
    const parsed = typeof query === 'string' ? parseQuery(query, { schema }) : query;
    const [before, after] = [leaves, merged].map((each) =>
      new LeafSearcher({ schema, leaves: each })
        .search(parsed, { limit: 1000, fetch: { explain: true } })
        .hits.map(({ id, score, source, explanation }) => ({ id, score, source, explained: explanation.value })),
    );
    expect(after).toEqual(before);
    return after;
  };
}

const idsOf = (hits) =>
  hits
    .map(({ id }) => id)
    .sort()
    .join(' ');
const scoresOf = (hits) => Object.fromEntries(hits.map(({ id, score }) => [id, score]));

describe('synonyms', () => {
  const texts = [
    'NY TV shows',
    'New York television shows',
    'a new apple from York',
    'the Big Apple',
    'States of America',
  ];
  const search = indexOf(texts.map((text) => ({ searched: text, indexed: text, both: text })));

  it.each([
    ['searched:ny', '0 1 3'],
    ['searched:(new york)', '0 1 3'],
    ['searched:(shows new york television)', '0 1'],
    ['searched:(new +york)', '1 2'],
    ['searched:(shows -ny)', ''],
    ['searched:"big apple tv shows"', '0 1'],
    ['searched:usa', '4'],
    ['indexed:"new york television"', '0 1'],
    ['indexed:ny', '0 1 3'],
    ['both:"ny tv shows"', '0 1'],
  ])('%s finds %j', (text, ids) => {
    expect(idsOf(search(text))).toBe(ids);
  });

  it('are found in the simple syntax too', () => {
    expect(idsOf(search(parseSimpleQuery('new york shows', { schema, defaultFields: ['searched'] })))).toBe('0 1');
  });

  it.each([
    ['searched:tv', 'searched::"television|tv"'],
    ['searched:"tv of x"~1', 'searched::"television|tv ? x"~1'],
    ['searched:usa', 'searched::"states ? america" searched::usa'],
  ])('%s prints as %s, which parses to the same', (text, printed) => {
    const query = parseQuery(text, { schema });
    expect(printQuery(query, schema)).toBe(printed);
    expect(parseQuery(printed, { schema, operator: 'or' })).toEqual(query);
  });

  it('add nothing to the length of a document', () => {
    const { 0: stacked, 1: plain } = scoresOf(indexOf([{ indexed: 'tv x' }, { indexed: 'radio x' }])('indexed:x'));
    expect(stacked).toBe(plain);
  });

  it('may give a phrase only so many readings', () => {
    expect(() => parseQuery(`searched:"${'ny '.repeat(6)}"`, { schema })).toThrow(/more readings than the limit/);
  });
});

it('normalizes the literal parts of a pattern, and never its syntax', () => {
  const parse = (text) => parseQuery(`folded:${text}`, { schema });
  expect(parse('CAFÉ*').prefix).toBe('cafe');
  expect(parse('É?x*').pattern).toBe('e?\\**');
  expect(parse('/É.\\D/').pattern).toBe('e.\\D');
});

it('gives the place of a word that a chain refuses, which the simple syntax passes over', () => {
  const error = expect.objectContaining({ code: 'invalid-query', position: 11 });
  expect(() => parseQuery('x weighted:a|b', { schema })).toThrow(error);
  expect(parseSimpleQuery('"a|b"', { schema, defaultFields: ['weighted', 'plain'] })).toMatchObject({ field: 'plain' });
});

describe('payloads', () => {
  const search = indexOf([{ weighted: ['a|2 b|9', 'a|6'] }, { weighted: 'b a' }, { weighted: 'a|-3 a|0.5' }]);
  const query = (name, more) => ({ type: 'payloadTerm', field: 'weighted', term: 'a', function: name, ...more });

  it.each([
    ['min', { 0: 2, 1: 1, 2: 0 }],
    ['max', { 0: 6, 1: 1, 2: 0.5 }],
    ['avg', { 0: 4, 1: 1, 2: 0 }],
    ['sum', { 0: 8, 1: 1, 2: 0 }],
  ])('score by their %s', (name, expected) => {
    expect(scoresOf(search(query(name, { withTermScore: false })))).toEqual(expected);
    const byTerm = scoresOf(search('weighted:a'));
    for (const { id, score, explained } of search(query(name))) {
      expect([score, explained]).toEqual([Math.fround(expected[id] * byTerm[id]), score]);
    }
  });
});

it.each([
  [{ weighted: 'a|b' }, /"weighted" cannot be analysed. The payload of "a\|b"/],
  [{ whole: 'x'.repeat(40_000) }, /longer than the limit of 32766 bytes/],
  [{ key: 'not base64' }, /takes base64/],
  [{ blob: [1] }, /takes base64/],
  [{ month: 9e15 }, /"month" takes an ISO 8601 date/],
])('rejects a document that its fields cannot take (%#)', (document, message) => {
  expect(() => prepareDocument(schema, { id: 1, ...document })).toThrow(
    expect.objectContaining({ code: 'invalid-document', message: expect.stringMatching(message) }),
  );
});

describe('field options', () => {
  it('keep values the position gap apart, after any words that were dropped', () => {
    const search = indexOf([{ gap: ['x', 'y'] }, { gap: ['x the', 'y'] }]);
    expect(['"x y"', '"x y"~1', '"x y"~2'].map((text) => idsOf(search(`gap:${text}`)))).toEqual(['', '0', '0 1']);
  });

  it('score terms as usual without positions, and refuse phrases', () => {
    const texts = Array.from({ length: 300 }, (_, i) => `${'a '.repeat(1 + (i % 7))}${'b '.repeat(i % 5)}`);
    const search = indexOf(texts.map((text) => ({ counts: text, plain: text })));
    expect(scoresOf(search('counts:(a b)'))).toEqual(scoresOf(search('plain:(a b)')));
    expect(search(parseSimpleQuery('counts:b-a', { schema }))).toEqual(search('counts:(b a)'));
    expect(() => search('counts:"a b"')).toThrow(/"counts" has no positions/);
    const term = { type: 'term', field: 'counts', term: 'absent' };
    expect(() => search({ type: 'phrase', field: 'counts', terms: ['x', 'y'] })).toThrow(/"counts" has no positions/);
    expect(() => search({ type: 'spanFirst', query: term, end: 1 })).toThrow(/"counts" has no positions/);
  });

  it('ignore length without norms', () => {
    const { 0: short, 1: long } = scoresOf(indexOf([{ flat: 'a' }, { flat: 'a b c d' }])('flat:a'));
    expect(long).toBe(short);
  });

  it('search a field that is not stored', () => {
    const search = indexOf([{ secret: 'a', plain: 'b', deep: [{ secret: 5, other: null }] }]);
    expect(search('secret:a deep.secret:5')[0].source).toBe('{"id":0,"plain":"b","deep":[{"other":null}]}');
  });

  it('keep bytes as base64', () => {
    const search = indexOf([{ key: Uint8Array.of(0, 255), blob: [Buffer.from('a')], 'deep.secret': 1n }]);
    expect(JSON.parse(search('key:"AP8="')[0].source)).toEqual({ id: 0, key: 'AP8=', blob: ['YQ=='] });
  });

  it('round dates down, in documents and in queries', () => {
    const dates = ['1969-12-31T23:00Z', '2024-03-05T14:30Z', '2024-03-06T01:00Z'];
    const search = indexOf(dates.map((date) => ({ day: date, month: date })));
    expect(idsOf(search('day:"2024-03-05T20:00Z"'))).toBe('1');
    expect(idsOf(search('day:{* TO 2024-03-05T20:00Z}'))).toBe('0');
    expect(idsOf(search('month:2024-03-20'))).toBe('1 2');
    expect(idsOf(search({ type: 'range', field: 'day', gte: -86_400_000, lte: -86_400_000 }))).toBe('0');
  });

  it.each([
    [{ type: 'long', norms: false }, /is long, and only text takes "norms"/],
    [{ type: 'text', positions: 'no' }, /"positions" that is neither true nor false/],
    [{ type: 'text', positionGap: -1 }, /"positionGap" must be/],
    [{ type: 'date', resolution: 'week' }, /"resolution" must be one of year/],
    [{ type: 'text', stored: false, lazy: true }, /cannot be lazy/],
  ])('are refused as %j', (field, message) => {
    expect(() => new Schema({ fields: { field } })).toThrow(message);
  });

  it('cannot change, but may be given again in another form', () => {
    const extend = (analyzer) => schema.extend({ fields: { whole: { type: 'text', analyzer, norms: true } } });
    expect(extend({ filters: [], tokenizer: { type: 'keyword' } })).toBe(schema);
    expect(() => extend({ tokenizer: 'letter' })).toThrow(/its "analyzer" cannot change/);
    expect(new Schema(JSON.parse(JSON.stringify(schema))).toJSON()).toEqual(schema.toJSON());
  });
});
