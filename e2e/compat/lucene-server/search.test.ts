import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { LuceneServer, type LuceneIndex } from '../../testing/lucene-server.js';

const server = new LuceneServer();
let books: LuceneIndex;

const FIELDS = {
  id: { type: 'atom', store: true, sort: true },
  title: { type: 'text', highlight: true, analyzer: 'StandardAnalyzer' },
  note: { type: 'text', analyzer: 'WhitespaceAnalyzer' },
  author: { type: 'text', facet: 'flat', group: true, store: true },
  tags: { type: 'atom', multiValued: true, facet: 'sortedSetDocValues', sort: true, store: true, search: false },
  shelf: { type: 'atom', search: false, facet: 'hierarchy' },
  pages: { type: 'int', search: true, store: true, sort: true, facet: 'numericRange' },
  price: { type: 'float', search: true, store: true, sort: true },
  edition: { type: 'int', facet: 'flat' },
  serial: { type: 'long', search: true, store: true, sort: true },
  sold: { type: 'boolean', store: true, facet: 'flat', sort: true },
  printed: { type: 'datetime', dateTimeFormat: 'yyyy-MM-dd', search: true, store: true, sort: true },
  at: { type: 'latlon', search: true, sort: true },
  secret: { type: 'atom', search: false, store: true },
  perPage: { type: 'virtual', expression: 'price / pages' },
  surname: { type: 'text', analyzer: { class: 'CollationKeyAnalyzer', locale: { language: 'sv', country: 'SE' } } },
};

// prettier-ignore
const BOOKS = [
  { id: 'a', title: 'the wizard of oz', author: 'Tom', tags: ['x', 'y', 'z'], shelf: ['2012', '10'], pages: 100, price: 10.99, edition: 1, sold: true, printed: '2016-10-14', at: [10, 10], surname: 'Åberg', note: 'one two three four five six seven eight wren' },
  { id: 'b', title: 'a fantastic wizard story told twice', author: 'Tom', tags: ['w', 'y'], shelf: ['2012', '11'], pages: 300, price: 5, edition: 1, sold: false, printed: '2016-11-05', at: [10.5, 10.5], surname: 'Zorn', note: 'one two three four five six seven wren' },
  { id: 'c', title: 'story time', author: 'Tom', tags: 'y', shelf: '2013', pages: 200, price: 20, edition: 2, sold: true, at: [0, 179.5], surname: 'Adler' },
  { id: 'd', title: 'oz story', author: 'Lisa', shelf: ['2012', '10', '17'], pages: 50 },
  { id: 'e', title: 'harbour lights', author: 'Lisa', pages: 400 },
  { id: 'f', title: 'tall ships', author: 'Bob', secret: 'kept' },
];

beforeAll(async () => {
  await server.start();
  books = await server.indexWith('books', FIELDS, BOOKS);
});
afterAll(() => server.stop());

const ranked = async (request) => (await books.values('id', request)).join('');
const found = async (request) => [...(await ranked(request))].sort().join('');
const title = (className, rest) => ({ class: className, field: 'title', ...rest });
const term = (text) => ({ class: 'TermQuery', term: text });
const square = (from, to) => [
  [from, from],
  [from, to],
  [to, to],
  [to, from],
  [from, from],
];
const byField = (...fields) => ({ sort: { fields } });
const range = (label, min, max, maxInclusive = true) => ({ label, min, max, minInclusive: true, maxInclusive });

describe('the answer', () => {
  it('has hits, typed fields, a state and diagnostics', async () => {
    const retrieveFields = ['id', 'tags', 'price', 'sold', 'printed', { field: 'pages' }, 'secret'];
    const answer = await books.search({ queryText: 'id:c', retrieveFields, timeStamp: 17 });
    const { score } = answer.hits[0];
    expect(answer).toEqual({
      totalHits: 1,
      maxScore: score,
      hits: [{ doc: 2, score, fields: { id: 'c', tags: ['y'], price: 20, sold: true, pages: 200 } }],
      searchState: { searcher: expect.any(Number), timeStamp: 17, lastDoc: 2, lastScore: score },
      diagnostics: expect.objectContaining({ parsedQuery: 'id:c' }),
    });
    expect((await books.search({ queryText: 'id:a', retrieveFields })).hits[0].fields).toMatchObject({
      price: 10.99,
      printed: '2016-10-14',
    });
  });

  it('has no fields unless asked, and no last keys without hits', async () => {
    expect((await books.search()).hits[0]).toEqual({ doc: 0, score: 1 });
    expect(Object.keys((await books.search({ queryText: 'absent' })).searchState)).toEqual(['searcher', 'timeStamp']);
  });

  it('cuts the page from a window that starts at rank 0', async () => {
    expect(await ranked({ startHit: 2, topHits: 4 })).toBe('cd');
  });

  it("scores as Lucene 9's BM25 does, with the shorter text first", async () => {
    const { hits } = await books.search({ queryText: 'note:wren' });
    expect(hits.map(({ doc, score }) => [doc, score.toFixed(6)])).toEqual([
      [1, '0.084917'],
      [0, '0.080926'],
    ]);
  });

  it('has the hits that were found within timeoutSec', async () => {
    const document = { body: 'a b '.repeat(5000) };
    const slow = await server.indexWith('slow', { body: { type: 'text' } }, [document]);
    await slow.add(document);
    const phrase = (slop) => ({ occur: 'should', query: { class: 'PhraseQuery', terms: [...'ab'.repeat(10)], slop } });
    const query = { class: 'BooleanQuery', field: 'body', subQueries: [1000, 1001, 1002].map(phrase) };
    const stopped = await slow.search({ query, timeoutSec: 0.001 });
    expect(stopped).toMatchObject({ hitTimeout: true, totalHits: 1, hits: [{ doc: 0 }] });
    const whole = await slow.search({ query, timeoutSec: 1000 });
    expect([whole.hitTimeout, whole.totalHits]).toEqual([undefined, 2]);
  });

  it.each([
    [{ queryText: 'oz', query: 'MatchAllDocsQuery' }, 'search > query: cannot be given with queryText'],
    [{ queryText: 'nope:x' }, 'search > queryText: The field "nope" is unknown'],
    [{ queryText: 'secret:kept' }, 'cannot be searched'],
    [{ queryText: '*ard' }, 'cannot start with *'],
    [{ queryText: '(oz' }, 'never closed'],
    [{ topHits: 0 }, 'search > topHits'],
    [{ retrieveFields: ['note'] }, 'search > retrieveFields[0]: field "note" was not registered with store=true'],
    [{ retrieveFields: ['id', 'id'] }, 'more than once'],
    [{ retrieveFields: [{ field: 'id', highlight: 'whole' }] }, 'highlight=true'],
    [{ query: 'TermQuery' }, 'search > query > term: required parameter "term" is missing'],
    [{ query: term('x') }, 'search > query > field: required'],
    [{ query: 'SpanQuery' }, 'search > query > class: unrecognized or unsupported class "SpanQuery"'],
    [
      { query: title('ConstantScoreQuery', { query: { ...term('x'), extra: 1 } }) },
      'search > query > query > extra: param extra is unrecognized',
    ],
    [{ query: title('NumericRangeQuery', { min: 1 }) }, 'needs a numeric or datetime field'],
    [
      { query: { class: 'NumericRangeQuery', field: 'printed', min: '2016-11-1x' } },
      'search > query > min: could not parse',
    ],
    [byField({ field: 'title' }), 'search > sort > fields[0] > field: field "title" was not registered with sort=true'],
    [byField({ field: 'at' }), 'search > sort > fields[0] > origin'],
    [{ facets: [{ dim: 'title' }] }, 'search > facets[0] > dim'],
    [{ grouping: { field: 'id' } }, 'group=true'],
    [{ grouping: { field: 'author' }, searchAfter: { lastDoc: 0, lastScore: 1 } }, 'search > searchAfter'],
    [{ searchAfter: { lastDoc: 0 } }, 'lastScore'],
    [
      { virtualFields: [{ name: 'pages', expression: '1' }] },
      'search > virtualFields[0] > name: field "pages" was already registered',
    ],
    [{ virtualFields: [{ name: 'v', expression: '1 +' }] }, 'could not parse expression'],
    [{ virtualFields: [{ name: 'v', expression: 'v + 1' }] }, "Invalid reference 'v'"],
    [{ virtualFields: [{ name: 'v', expression: 'edition' }] }, "Invalid reference 'edition'"],
    [{ virtualFields: [{ name: 'v', expression: 'process.exit(1)' }] }, 'no function'],
    [{ highlighter: { breakIterator: { mode: 'word' } } }, 'search > highlighter > breakIterator > mode'],
  ])('refuses %j', async (request, message) => {
    expect(await books.refused('search', request)).toContain(message);
  });
});

describe('query parsers', () => {
  const classic = (rest) => ({ class: 'classic', defaultField: 'title', ...rest });
  const simple = (...operators) => ({ class: 'SimpleQueryParser', fields: ['title'], operators });
  const ALL = ['AND', 'OR', 'NOT', 'PREFIX', 'PHRASE', 'PRECEDENCE', 'ESCAPE', 'WHITESPACE'];

  it.each([
    ['wizard lisa', undefined, 'abde'],
    ['*:*', undefined, 'abcdef'],
    ['sold:true', undefined, 'ac'],
    ['pages:[200 TO 300] AND printed:[2016-11-01 TO *]', undefined, 'b'],
    ['surname:[Z TO Ö]', undefined, 'ab'],
    ['wizard lisa', classic(), 'ab'],
    ['wizard story', classic({ defaultOperator: 'and', locale: { language: 'en' } }), 'b'],
    ['"wizard oz"', classic(), ''],
    ['"wizard oz"', classic({ phraseSlop: 1 }), 'a'],
    ['"oz the story"', classic(), ''],
    ['"oz the story"', classic({ enablePositionIncrements: false }), 'd'],
    ['fantasc~', classic(), 'b'],
    ['fantasc~', classic({ fuzzyMinSim: 1 }), ''],
    ['bizard~', classic({ fuzzyPrefixLength: 1 }), ''],
    ['story lisa', { class: 'MultiFieldQueryParser', fields: ['title', 'author'], defaultOperator: 'and' }, 'd'],
    ['t*', simple(), ''],
    ['t*', simple('PREFIX'), 'bcf'],
    ['wizard +story', simple(), 'abcd'],
    ['wizard +story +the', simple(...ALL), 'b'],
    ['story + -(oz | time)', simple(...ALL), 'b'],
    ['"oz story" | tall', simple(...ALL), 'df'],
    ['t\\* ((" harbour', simple(...ALL), 'e'],
    ['oz story', { ...simple('WHITESPACE'), defaultOperator: 'and' }, 'd'],
  ])('reads %s with %j', async (queryText, queryParser, ids) => {
    expect(await found({ queryText, queryParser })).toBe(ids);
  });

  it.each(['MultiFieldQueryParser', 'SimpleQueryParser'])('boosts the fields of a %s', async (name) => {
    const parser = (boost) => ({ class: name, fields: ['title', { field: 'author', boost }] });
    expect(await ranked({ queryText: 'harbour bob', queryParser: parser(10) })).toBe('fe');
    expect(await ranked({ queryText: 'harbour bob', queryParser: parser(0.1) })).toBe('ef');
  });
});

describe('query classes', () => {
  const clauses = (...pairs) => pairs.map(([occur, text]) => ({ occur, query: term(text) }));
  const common = { lowFreqOccur: 'should', highFreqOccur: 'should' };
  const geojson = '{"type": "Polygon", "coordinates": [[[179, -1], [180, -1], [180, 1], [179, 1], [179, -1],]],}';

  it.each([
    [title('text', { text: 'Wizard AND Oz' }), 'a'],
    [{ class: 'text', text: 'bob' }, 'f'],
    [title('TermQuery', { term: 'Wizard' }), ''],
    [{ class: 'TermQuery', field: 'sold', term: '0' }, 'b'],
    [
      title('BooleanQuery', {
        subQueries: clauses(['must', 'story'], ['must_not', 'oz'], ['filter', 'time']),
        disableCoord: true,
      }),
      'c',
    ],
    [
      title('BooleanQuery', {
        subQueries: clauses(['should', 'story'], ['should', 'oz'], ['should', 'wizard']),
        minimumNumberShouldMatch: 2,
      }),
      'abd',
    ],
    [title('BooleanQuery', { subQueries: clauses(['must_not', 'oz']) }), ''],
    [{ class: 'BooleanFieldQuery', field: 'sold' }, 'ac'],
    ['MatchAllDocsQuery', 'abcdef'],
    [{ class: 'NumericRangeQuery', field: 'pages', min: 100, max: 300 }, 'abc'],
    [{ class: 'NumericRangeQuery', field: 'pages', max: 100 }, 'ad'],
    [{ class: 'NumericRangeQuery', field: 'price', min: Math.fround(10.99), max: 10.99 }, 'a'],
    [{ class: 'NumericRangeQuery', field: 'price', min: 10, max: Number.MAX_VALUE }, 'ac'],
    [{ class: 'NumericRangeQuery', field: 'printed', min: '2016-11-1' }, 'b'],
    [title('PhraseQuery', { terms: ['wizard', 'oz'] }), ''],
    [title('PhraseQuery', { terms: ['wizard', 'oz'], slop: 1 }), 'a'],
    [title('PrefixQuery', { term: 'sto' }), 'bcd'],
    [title('WildcardQuery', { term: '*z?rd' }), 'ab'],
    [title('FuzzyQuery', { term: 'fantasc' }), 'b'],
    [title('FuzzyQuery', { term: 'fantasc', maxEdits: 1 }), ''],
    [title('FuzzyQuery', { term: 'sotry', maxEdits: 1, transpositions: false }), ''],
    [title('FuzzyQuery', { term: 'bizard', prefixLength: 1 }), ''],
    [title('FuzzyQuery', { term: 'toll', maxExpansions: 1 }), 'f'],
    [title('RegexpQuery', { regexp: 't(all|ime)' }), 'cf'],
    [
      { class: 'TermRangeQuery', field: 'id', lowerTerm: 'b', upperTerm: 'd', includeLower: false, includeUpper: true },
      'cd',
    ],
    [title('MultiPhraseQuery', { terms: [['oz', 'wizard'], 'story'] }), 'bd'],
    [title('MultiPhraseQuery', { terms: ['wizard', { term: ['oz', 'twice'], position: 2 }] }), 'a'],
    [title('MultiPhraseQuery', { terms: ['wizard', ['oz', 'twice']], slop: 2 }), 'ab'],
    [title('DisjunctionMaxQuery', { subQueries: [term('oz'), term('tall')] }), 'adf'],
    [title('CommonTermsQuery', { terms: ['story', 'oz'], ...common, maxTermFrequency: 2 }), 'ad'],
    [title('CommonTermsQuery', { terms: ['story', 'oz'], ...common, maxTermFrequency: 0.1 }), 'd'],
    [
      { class: 'LatLonBoxQuery', field: 'at', minLatitude: 9, maxLatitude: 10.2, minLongitude: 9, maxLongitude: 11 },
      'a',
    ],
    [
      { class: 'LatLonBoxQuery', field: 'at', minLatitude: -1, maxLatitude: 1, minLongitude: 179, maxLongitude: -179 },
      'c',
    ],
    [{ class: 'LatLonDistanceQuery', field: 'at', latitude: 10.6, longitude: 10.5, radiusMeters: 12_000 }, 'b'],
    [
      {
        class: 'LatLonPolygonQuery',
        field: 'at',
        polygons: [{ vertices: square(9, 11), holes: [square(10.4, 10.6)] }],
      },
      'a',
    ],
    [{ class: 'LatLonPolygonQuery', field: 'at', geojson }, 'c'],
  ])('%j', async (query, ids) => {
    expect(await found({ query })).toBe(ids);
  });

  it('refuses text after GeoJSON', async () => {
    const query = { class: 'LatLonPolygonQuery', field: 'at', geojson: `${geojson} more` };
    expect(await books.refused('search', { query })).toContain('not JSON');
  });

  it('applies boosts and the tie breaker', async () => {
    const constant = (boost) => title('ConstantScoreQuery', { query: term('oz'), boost });
    expect((await books.search({ query: constant(10) })).maxScore).toBe(10);
    const query = { class: 'DisjunctionMaxQuery', subQueries: [constant(10), constant(4)], tieBreakMultiplier: 0.5 };
    expect((await books.search({ query })).maxScore).toBe(12);
  });
});

describe('sorting', () => {
  it.each([
    [{}, 'dba'],
    [{ reverse: true }, 'abd'],
    [{ missingLast: true }, 'bad'],
    [{ missingLast: true, reverse: true }, 'dab'],
  ])('places a missing value with %j', async (options, ids) => {
    expect(await ranked({ queryText: 'id:(a b d)', ...byField({ field: 'price', ...options }) })).toBe(ids);
  });

  it.each([
    ['min', 'wxy'],
    ['max', 'yyz'],
    ['middle_min', 'wyy'],
    ['middle_max', 'yyy'],
  ])('takes the %s of several values', async (selector, values) => {
    const fields = await books.search({
      queryText: 'id:(a b c)',
      retrieveFields: [],
      ...byField({ field: 'tags', selector }),
    });
    expect(fields.hits.map((hit) => hit.fields.sortFields.tags).join('')).toBe(values);
  });

  it('sorts by docid, score and distance', async () => {
    expect(await ranked(byField({ field: 'docid', reverse: true }))).toBe('fedcba');
    expect(await ranked({ queryText: 'note:wren', ...byField({ field: 'score', reverse: true }) })).toBe('ab');
    const sort = byField({ field: 'at', origin: { latitude: 11.5, longitude: 10.5 } });
    const { hits } = await books.search({ retrieveFields: ['id'], ...sort });
    expect(hits.map(({ fields }) => fields.id).join('')).toBe('bacdef');
    expect(hits[0].fields.sortFields.at).toBeCloseTo(111_195, -1);
  });

  it('scores sorted hits on request', async () => {
    const fields = [{ field: 'pages' }];
    const plain = await books.search({ queryText: 'note:wren', sort: { fields } });
    expect([plain.maxScore, plain.hits[0]]).toEqual([undefined, { doc: 0 }]);
    const scored = await books.search({
      queryText: 'note:wren',
      sort: { fields, doDocScores: true, doMaxScore: true },
    });
    expect([scored.hits[0].score.toFixed(6), scored.maxScore.toFixed(6)]).toEqual(['0.080926', '0.084917']);
  });

  it('finds the nearest points', async () => {
    const { hits } = await books.ok('nearestPoints', {
      fieldName: 'at',
      latitude: 0,
      longitude: -179.5,
      count: 2,
      retrieveFields: ['id'],
      searcher: { indexGen: 0 },
    });
    expect(hits).toEqual([
      { doc: 2, distanceMeters: expect.closeTo(111_195, -1), fields: { id: 'c' } },
      { doc: 1, distanceMeters: expect.any(Number), fields: { id: 'b' } },
    ]);
  });

  it('sorts, retrieves, counts and drills by expressions', async () => {
    const virtualFields = [
      { name: 'cents', expression: 'perPage * 100' },
      { name: 'boosted', expression: '_score * 0x10 + (sold ? 1 : 0)' },
    ];
    const request = { virtualFields, queryText: 'id:(a b c)^0' };
    expect(await ranked({ ...request, ...byField({ field: 'cents', reverse: true }) })).toBe('acb');
    expect(await books.values('boosted', { virtualFields, topHits: 2 })).toEqual([17, 16]);
    const drillDowns = [{ field: 'cents', numericRange: range('dear', 10, 99) }];
    const answer = await books.search({
      ...request,
      drillDowns,
      facets: [{ dim: 'cents', numericRanges: [range('cheap', 0, 5)] }],
    });
    expect([answer.totalHits, answer.facets[0].counts]).toEqual([
      2,
      [
        ['top', 1],
        ['cheap', 1],
      ],
    ]);
  });
});

describe('facets', () => {
  const facet = async (request, rest = {}) => (await books.search({ facets: [request], ...rest })).facets[0];
  const AUTHORS = {
    counts: [
      ['top', 6],
      ['Tom', 3],
      ['Lisa', 2],
      ['Bob', 1],
    ],
    childCount: 3,
  };

  it.each([
    [{ dim: 'author', useOrdsCache: true }, AUTHORS.counts, 3],
    [
      { dim: 'author', topN: 1 },
      [
        ['top', 6],
        ['Tom', 3],
      ],
      3,
    ],
    [{ dim: 'author', topN: 2 ** 31 - 1 }, AUTHORS.counts, 3],
    [
      { dim: 'author', labels: ['Bob', 'Ann', 'Tom'] },
      [
        ['top', -1],
        ['Bob', 1],
        ['Ann', 0],
        ['Tom', 3],
      ],
      -1,
    ],
    [
      { dim: 'tags', topN: 1 },
      [
        ['top', -1],
        ['y', 3],
      ],
      4,
    ],
    [
      { dim: 'shelf' },
      [
        ['top', 4],
        ['2012', 3],
        ['2013', 1],
      ],
      2,
    ],
    [
      { dim: 'shelf', path: '2012' },
      [
        ['top', 3],
        ['10', 2],
        ['11', 1],
      ],
      2,
    ],
    [
      { dim: 'shelf', path: ['2012', '10'] },
      [
        ['top', 1],
        ['17', 1],
      ],
      1,
    ],
    [
      { dim: 'shelf', labels: ['2013'] },
      [
        ['top', -1],
        ['2013', 1],
      ],
      -1,
    ],
    [
      { dim: 'sold' },
      [
        ['top', 3],
        ['1', 2],
        ['0', 1],
      ],
      2,
    ],
    [
      { dim: 'edition' },
      [
        ['top', 3],
        ['1', 2],
        ['2', 1],
      ],
      2,
    ],
    [
      { dim: 'pages', numericRanges: [range('short', 0, 100, false)] },
      [
        ['top', 1],
        ['short', 1],
      ],
      1,
    ],
  ])('counts %j', async (request, counts, childCount) => {
    expect(await facet(request)).toEqual({ counts, childCount });
  });

  it('gives null when no hit has a value', async () => {
    expect(await facet({ dim: 'tags' }, { queryText: 'tall' })).toBeNull();
    expect(await facet({ dim: 'tags', path: ['y'] })).toBeNull();
  });

  it.each([
    [[{ field: 'author', value: 'Bob' }], 'f'],
    [
      [
        { field: 'author', value: 'Bob' },
        { field: 'author', value: ['Lisa'] },
      ],
      'def',
    ],
    [[{ field: 'author', query: term('bob') }], 'f'],
  ])('counts a field sideways under %j', async (drillDowns, ids) => {
    expect([await found({ drillDowns }), await facet({ dim: 'author' }, { drillDowns })]).toEqual([ids, AUTHORS]);
  });

  it('needs one drill-down of each field, and keeps the scores', async () => {
    const drillDowns = [
      { field: 'shelf', value: ['2012', '10'] },
      { field: 'pages', numericRange: range('', 60, 999) },
      { field: 'sold', value: '1' },
    ];
    const { hits } = await books.search({ queryText: 'note:wren', drillDowns });
    expect(hits.map(({ score }) => score.toFixed(6))).toEqual(['0.080926']);
    expect((await facet({ dim: 'author' }, { drillDowns })).counts).toEqual([
      ['top', 1],
      ['Tom', 1],
    ]);
  });
});

describe('grouping', () => {
  const shape = ({ groups }) =>
    groups.map(({ groupValue, totalHits, hits }) => `${groupValue} ${totalHits} ${hits.map(({ doc }) => doc)}`);

  it('orders groups by their best hit, with no maxScore unless asked', async () => {
    const answer = await books.search({ queryText: 'story oz', grouping: { field: 'author' }, retrieveFields: ['id'] });
    expect(answer).toMatchObject({ totalHits: 4, totalGroupedHits: 4 });
    expect([answer.hits, answer.maxScore, answer.totalGroupCount]).toEqual([undefined, undefined, undefined]);
    const { score } = answer.groups[0].hits[0];
    const hits = [{ doc: 3, score, fields: { id: 'd' } }];
    expect(answer.groups[0]).toEqual({ groupValue: 'Lisa', totalHits: 1, groupSortFields: { '<score>': score }, hits });
  });

  it('sorts and pages groups and their hits', async () => {
    const sort = [{ field: 'pages', reverse: true }];
    const grouping = {
      field: 'author',
      sort,
      groupsPerPage: 2,
      groupStart: 1,
      hitsPerGroup: 2,
      doMaxScore: true,
      doTotalGroupCount: true,
      doDocScores: true,
    };
    const answer = await books.search({ grouping, ...byField({ field: 'price' }) });
    expect(shape(answer)).toEqual(['Tom 3 1,0']);
    expect(answer).toMatchObject({
      totalGroupCount: 3,
      maxScore: 1,
      groups: [{ maxScore: 1, groupSortFields: { pages: 300 }, hits: [{ score: 1 }, {}] }],
    });
  });

  it('gives an empty page past the last group', async () => {
    expect(await books.search({ grouping: { field: 'author', groupStart: 3, doMaxScore: true } })).toMatchObject({
      totalHits: 6,
      groups: [],
    });
  });

  it('has no groups without a match', async () => {
    const answer = await books.search({ queryText: 'absent', grouping: { field: 'author' } });
    expect([answer.totalHits, answer.totalGroupCount, answer.groups]).toEqual([0, 0, undefined]);
  });
});

describe('a hundred numbers in four segments', () => {
  let numbers: LuceneIndex;
  beforeAll(async () => {
    const fields = {
      id: { type: 'int', store: true, sort: true, search: true, facet: 'numericRange' },
      kind: { type: 'atom', group: true },
      odd: { type: 'boolean', sort: true },
      body: { type: 'text' },
    };
    numbers = await server.indexWith('numbers', fields);
    const documentOf = (id) => ({
      id,
      kind: id % 3 ? `k${id % 3}` : undefined,
      odd: id % 2 === 1,
      body: 'wren '.repeat(1 + (id % 3)),
    });
    for (let part = 0; part < 4; part++)
      await numbers.add(...Array.from({ length: 25 }, (_, i) => documentOf(i * 4 + part)));
  });

  it.each([
    [undefined],
    [[{ field: 'id', reverse: true }]],
    [[{ field: 'kind' }, { field: 'odd' }]],
    [[{ field: 'score' }]],
    [
      [
        { field: 'score', reverse: true },
        { field: 'docid', reverse: true },
      ],
    ],
    [[{ field: 'half' }]],
  ])('covers twenty documents in four pages, sorted by %j', async (fields) => {
    const request = {
      queryText: 'wren AND id:[0 TO 19]',
      sort: fields && { fields },
      retrieveFields: ['id'],
      virtualFields: [{ name: 'half', expression: 'floor(id / 2)' }],
    };
    const ids: number[] = [];
    let state;
    for (let page = 0; page < 5; page++) {
      const { searcher, lastDoc, lastScore, lastFieldValues } = state ?? {};
      const next = state && { searcher: { version: searcher }, searchAfter: { lastDoc, lastScore, lastFieldValues } };
      const answer = await numbers.search({ ...request, topHits: 5, ...next });
      expect([answer.totalHits, answer.hits.length]).toEqual([20, page < 4 ? 5 : 0]);
      ids.push(...answer.hits.map((hit) => hit.fields.id));
      state = answer.searchState;
    }
    expect(ids).toEqual(await numbers.values('id', request));
  });

  it('counts ranges that overlap', async () => {
    const { facets } = await numbers.search({
      facets: [{ dim: 'id', numericRanges: [range('all', 0, 99), range('half', 0, 49)] }],
    });
    expect(facets[0].counts).toEqual([
      ['top', 100],
      ['all', 100],
      ['half', 50],
    ]);
  });

  it('groups the documents that have no value under null', async () => {
    expect((await numbers.search({ grouping: { field: 'kind' } })).groups[0]).toMatchObject({
      groupValue: null,
      totalHits: 34,
    });
  });
});

describe('highlights and blocks', () => {
  let notes: LuceneIndex;
  const THREE = 'A wren was seen on the north wall.  the sky was grey.  One wren sang.';
  const filler = (words) => 'and so on '.repeat(words / 3);
  beforeAll(async () => {
    const fields = {
      key: { type: 'atom', store: true },
      body: { type: 'text', highlight: true, analyzer: 'EnglishAnalyzer' },
      names: { type: 'text', highlight: true, multiValued: true },
      isParent: { type: 'boolean' },
      size: { type: 'int', sort: true, store: true },
      score: { type: 'virtual', expression: '_score' },
    };
    notes = await server.indexWith('notes', fields, [
      { key: 'three', body: THREE, names: [THREE] },
      {
        key: 'names',
        body: 'Two Wrens. Three wrens. Nothing.',
        names: ['Dr. Wren', 'Ann Lee', 'Wren is here.  More text.'],
      },
      { key: 'long', body: `${filler(30)}wren ${filler(60)}wren wren wren wren ${filler(30)}end` },
    ]);
    const children = [{ body: 'red coat', size: 2 }, { body: 'red hat with red trim', size: 1 }, { body: 'blue' }].map(
      (each) => ({ fields: each }),
    );
    await notes.ok('addDocuments', { parent: { fields: { key: 'shop', isParent: true, size: 9 } }, children });
    await notes.ok('refresh');
  });

  const marked = (parts) => parts.map((part) => (typeof part === 'string' ? part : `[${part.text}]`)).join('');
  async function highlights(key, field, rest = {}, request = {}) {
    const retrieveFields = [{ field, highlight: 'snippets', ...rest }];
    return (await notes.search({ queryText: `+key:${key} wren`, retrieveFields, ...request })).hits[0].fields[field];
  }
  const snippets = async (...given: Parameters<typeof highlights>) =>
    (await highlights(...given)).map(({ parts }) => marked(parts));

  it('gives sentences as structures, and merges those that touch', async () => {
    expect(await snippets('three', 'body')).toEqual(['A [wren] was seen on the north wall.  ', 'One [wren] sang.']);
    const parts = ['Two ', { text: 'Wrens', term: 'wren' }, '. Three ', { text: 'wrens', term: 'wren' }, '. '];
    expect(await highlights('names', 'body')).toEqual([{ startOffset: 0, endOffset: 24, parts }]);
  });

  it('takes maxPassages for each field, and prefers the shorter sentence', async () => {
    const retrieveFields = [
      { field: 'names', highlight: 'snippets', maxPassages: 1 },
      { field: 'body', highlight: 'snippets' },
    ];
    const { fields } = (await notes.search({ queryText: '+key:three wren', retrieveFields })).hits[0];
    expect([fields.names.map(({ parts }) => marked(parts)), fields.body.length]).toEqual([['One [wren] sang.'], 2]);
  });

  it.each([
    [{ class: 'PostingsHighlighter', maxPassages: 1, breakIterator: { mode: 'sentence' } }, 'One [wren] sang.'],
    [{ class: 'UnifiedHighlighter', maxPassages: 1, 'passageScorer.b': 0 }, 'A [wren] was seen on the north wall.  '],
    [{ maxPassages: 1, 'passageScorer.k1': 0 }, 'A [wren] was seen on the north wall.  '],
    [{ maxPassages: 1, 'passageScorer.pivot': 1.2 }, 'A [wren] was seen on the north wall.  '],
    [{ maxLength: 10 }, 'A [wren] was'],
  ])('follows the highlighter %j', async (highlighter, snippet) => {
    expect(await snippets('three', 'body', {}, { highlighter })).toEqual([snippet]);
  });

  it('joins several values for snippets, and keeps them apart when whole', async () => {
    expect(await snippets('names', 'names', { maxPassages: 1 })).toEqual(['[Wren] Ann Lee [Wren] is here.  ']);
    expect((await highlights('names', 'names', { highlight: 'whole' })).map(marked)).toEqual([
      'Dr. [Wren]',
      'Ann Lee',
      '[Wren] is here.  More text.',
    ]);
  });

  it('cuts long text and marks four matches, but leaves a whole value complete', async () => {
    const highlighter = { maxSnippetLength: 40 };
    const [cut] = await snippets('long', 'body', {}, { highlighter });
    expect(cut).toMatch(/^ \.\.\. [a-z ]{30,40}\[wren\][a-z ]{30,40} \.\.\. [a-z ]{30,40}\[wren\][^.]* \.\.\. $/);
    expect(
      (await snippets('long', 'body', {}, { highlighter: { maxSnippetLength: 999 } }))[0].match(/\[/g),
    ).toHaveLength(4);
    expect(await snippets('long', 'body', { highlight: 'whole' }, { highlighter })).toEqual([
      `${filler(30)}[wren] ${filler(60)}${'[wren] '.repeat(4)}${filler(30)}end`,
    ]);
  });

  it('marks another query, names a wildcard, and opens the text when nothing matches', async () => {
    const query = (className, text) => ({ highlightQuery: { class: className, field: 'body', term: text } });
    expect((await highlights('three', 'body', {}, query('PrefixQuery', 'sk')))[0].parts[1]).toEqual({
      text: 'sky',
      term: 'body:sk*',
    });
    expect(await snippets('names', 'body', {}, query('TermQuery', 'owl'))).toEqual(['Two Wrens. Three wrens. ']);
    expect(await highlights('long', 'names')).toBeUndefined();
    expect(await notes.count({ queryText: 'owl', ...query('TermQuery', 'owl') })).toBe(0);
  });

  const join = (rest = {}) => ({
    class: 'ToParentBlockJoinQuery',
    childQuery: { class: 'text', field: 'body', text: 'red' },
    parentsFilter: { class: 'BooleanFieldQuery', field: 'isParent' },
    ...rest,
  });

  it('finds parents, and scores them by the mode', async () => {
    expect(await notes.values('key', { query: join() })).toEqual(['shop']);
    const [first, second] = (await notes.search({ queryText: 'body:red' })).hits.map(({ score }) => score);
    for (const [scoreMode, score] of Object.entries({
      Max: first,
      Avg: (first + second) / 2,
      Total: first + second,
      None: 0,
    })) {
      expect((await notes.search({ query: join({ scoreMode }) })).maxScore).toBeCloseTo(score, 5);
    }
  });

  it('gives each parent as a group of its children', async () => {
    const retrieveFields = ['key', 'size', 'score', { field: 'body', highlight: 'whole' }];
    const answer = await notes.search({ query: join({ childHits: {} }), retrieveFields });
    const { score } = answer.groups[0].hits[0];
    expect(answer).toMatchObject({ totalHits: 0, totalGroupCount: 1, totalGroupedHits: 2 });
    expect(answer.groups).toMatchObject([
      { totalHits: 2, maxScore: score, groupSortFields: { '<score>': score }, fields: { key: 'shop', size: 9 } },
    ]);
    expect(answer.groups[0].fields.score).toBe(answer.groups[0].hits[0].fields.score);
    expect(answer.groups[0].hits.map(({ fields }) => marked(fields.body[0].parts))).toEqual([
      '[red] hat with [red] trim',
      '[red] coat',
    ]);
  });

  it('sorts and cuts the children', async () => {
    const childHits = {
      maxChildren: 1,
      sort: [{ field: 'size', reverse: true }],
      trackScores: false,
      trackMaxScore: false,
    };
    const { groups } = await notes.search({
      query: join({ childHits }),
      retrieveFields: ['size'],
      ...byField({ field: 'size' }),
    });
    const hits = [{ doc: 3, fields: { size: 2, sortFields: { size: 2 } } }];
    expect(groups).toEqual([{ totalHits: 2, fields: { size: 9 }, groupSortFields: { size: 9 }, hits }]);
    expect(await notes.refused('search', { query: join({ childHits }), grouping: { field: 'key' } })).toContain(
      'search > grouping',
    );
  });
});
