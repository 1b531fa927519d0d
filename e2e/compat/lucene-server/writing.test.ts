import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { BIG_ENDIAN, LITTLE_ENDIAN, LuceneServer, named, type LuceneIndex } from '../../testing/lucene-server.js';

const server = new LuceneServer();
let index: LuceneIndex;

const FIELDS = {
  id: { type: 'atom', store: true, sort: true },
  body: { type: 'text', store: true },
  count: { type: 'int', store: true, search: true },
  serial: { type: 'long', store: true, search: true, sort: true },
  share: { type: 'float', store: true },
  mass: { type: 'double', store: true },
  done: { type: 'boolean', store: true },
  day: { type: 'datetime', dateTimeFormat: 'dd/MM/yyyy HH:mm', store: true, search: true },
  at: { type: 'latlon', search: true, multiValued: true },
  names: { type: 'text', multiValued: true, highlight: true, facet: 'flat' },
  shelves: { type: 'atom', search: false, facet: 'hierarchy', multiValued: true },
  twice: { type: 'virtual', expression: 'serial * 2' },
};

beforeAll(async () => {
  await server.start();
  index = await server.indexWith('main', FIELDS);
});
afterAll(() => server.stop());

async function stored(...retrieveFields: string[]) {
  await index.ok('refresh');
  return (await index.search({ retrieveFields })).hits.map((hit) => hit.fields);
}
const ids = async () =>
  (await stored('id'))
    .map(({ id }) => id)
    .sort()
    .join('');
const term = (id) => ({ field: 'id', term: id });
const block = (id, ...children) => ({
  parent: { fields: { id } },
  children: children.map((body) => ({ fields: { id, body } })),
});

async function* inPieces(text: string, size: number) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

describe('registerFields', () => {
  it('gives all definitions as they were sent, and takes more at any time', async () => {
    const extra = {
      type: 'text',
      termVectors: 'terms',
      postingsFormat: 'x',
      docValuesFormat: 'y',
      facetIndexFieldName: 'z',
    };
    expect(await index.ok('registerFields', { fields: { extra } })).toEqual({ ...FIELDS, extra });
    expect(await index.count({ queryText: 'extra:x' })).toBe(0);
  });

  it.each([
    [{ type: 'text', sort: true }, 'f > sort'],
    [{ type: 'atom', analyzer: 'StandardAnalyzer' }, 'f > analyzer'],
    [{ type: 'text', search: false, store: true, analyzer: 'StandardAnalyzer' }, 'f > analyzer'],
    [{ type: 'text', analyzer: 'StandardAnalyzer', indexAnalyzer: 'StandardAnalyzer' }, 'f > analyzer'],
    [{ type: 'int', highlight: true }, 'f > highlight'],
    [{ type: 'text', highlight: true, store: false }, 'f > store'],
    [{ type: 'text', highlight: true, search: false }, 'f > search'],
    [{ type: 'atom', group: true, multiValued: true }, 'f > multiValued'],
    [{ type: 'datetime', dateTimeFormat: 'yyyy', group: true }, 'f > group'],
    [{ type: 'atom', facet: 'hierarchy' }, 'f > facet'],
    [{ type: 'atom', facet: 'hierarchy', search: false, store: true }, 'f > facet'],
    [{ type: 'atom', facet: 'numericRange' }, 'f > facet'],
    [{ type: 'int', facet: 'numericRange' }, 'f > search'],
    [{ type: 'latlon', store: true }, 'f > store'],
    [{ type: 'datetime', store: true }, 'f > dateTimeFormat'],
    [{ type: 'datetime', store: true, dateTimeFormat: 'qq' }, 'f > dateTimeFormat'],
    [{ type: 'int' }, 'f: field does nothing'],
    [{ type: 'blob' }, 'f > type: unrecognized value "blob"'],
    [{ type: 'virtual' }, 'f > expression: required'],
    [{ type: 'virtual', expression: 'f + 1' }, "f > expression: Invalid reference 'f'"],
    [{ type: 'text', similarity: 'com.example.Mine' }, 'f > similarity > class'],
  ])('refuses %j, and registers nothing', async (f, message) => {
    const fields = { good: { type: 'atom' }, f };
    expect(await index.refused('registerFields', { fields })).toContain(`registerFields > fields > ${message}`);
    expect(await index.ok('registerFields')).not.toHaveProperty('good');
  });

  it.each([
    ['id', 'already registered'],
    ['a_boost', 'cannot end with _boost'],
    ['../x', 'invalid name'],
  ])('refuses the name %s', async (name, message) => {
    expect(await index.refused('registerFields', { fields: { [name]: { type: 'atom' } } })).toContain(message);
  });

  it.each(['__proto__', 'constructor', '_children', '_child', '_score', 'true'])(
    'takes %s as only a name',
    async (name) => {
      await index.ok('registerFields', { fields: { [name]: { type: 'long', store: true, sort: true, search: true } } });
      await index.add({ [name]: 7 }, { [name]: 8 });
      const request = { queryText: `${name}:7`, retrieveFields: [name], sort: { fields: [{ field: name }] } };
      const { text } = await server.post('search', { indexName: 'main', ...request });
      expect(text).toContain(`"fields":{"${name}":7,"sortFields":{"${name}":7}}}]`);
    },
  );

  it('applies the options of a text field', async () => {
    const whitespace = (positionIncrementGap) => ({ tokenizer: 'Whitespace', positionIncrementGap, offsetGap: 1 });
    const options = {
      plain: {},
      standard: { analyzer: 'StandardAnalyzer' },
      split: { indexAnalyzer: 'EnglishAnalyzer' },
      queried: { searchAnalyzer: 'WhitespaceAnalyzer' },
      joined: { analyzer: whitespace(0) },
      gapped: { analyzer: whitespace(1) },
      whole: { tokenize: false },
      bare: { indexOptions: 'docsFreqs' },
      flat: { omitNorms: true },
      tuned: { similarity: { k1: 0, b: 0 } },
      classic: { similarity: 'DefaultSimilarity' },
    };
    const each = (make) => Object.fromEntries(Object.entries(options).map(([name, own]) => [name, make(own)]));
    await index.ok('deleteAllDocuments');
    await index.ok('registerFields', { fields: each((own) => ({ type: 'text', multiValued: true, ...own })) });
    await index.add(
      each(() => ['a Wren', 'running']),
      each(() => 'wren'),
    );

    const counts = {
      'plain:a': 1,
      'standard:a': 0,
      'split:run': 1,
      'split:running': 0,
      'queried:Wren': 0,
      'joined:"Wren running"': 1,
      'gapped:"Wren running"': 0,
      'whole:"a Wren"': 1,
      'whole:a': 0,
    };
    for (const [queryText, count] of Object.entries(counts))
      expect([queryText, await index.count({ queryText })]).toEqual([queryText, count]);
    expect(await index.refused('search', { queryText: 'bare:"a wren"' })).toContain('no positions');
    const scores = async (field) =>
      (await index.search({ queryText: `${field}:wren` })).hits.map(({ score }) => score.toFixed(4));
    expect(new Set(await scores('flat')).size).toBe(1);
    expect([await scores('tuned'), await scores('classic')]).toEqual([
      ['0.1823', '0.1823'],
      ['1.0000', '0.5774'],
    ]);
  });
});

describe('analyze', () => {
  const chain = (tokenizer, ...tokenFilters) => ({ tokenizer, tokenFilters });
  const filtered = (...charFilters) => ({ charFilters, tokenizer: 'Whitespace' });
  const synonyms = (rule, rest = {}) =>
    chain('Whitespace', { class: 'Synonym', analyzer: 'WhitespaceAnalyzer', synonyms: [rule], ...rest });

  it.each([
    ['StandardAnalyzer', 'A small Wren', 'small wren'],
    [{ class: 'StandardAnalyzer', stopWords: [], maxTokenLength: 4 }, 'A small Wren', 'a smal l wren'],
    ['EnglishAnalyzer', "the dogs' go running", 'dog go run'],
    [
      { class: 'EnglishAnalyzer', stemExclusionSet: ['dogs'], stopWords: ['go'] },
      'the dogs go running',
      'the dogs run',
    ],
    ['WhitespaceAnalyzer', 'A Wren!', 'A Wren!'],
    ['GermanAnalyzer', 'die Häuser', 'haus'],
    ['BrazilianAnalyzer', 'as meninas', 'menin'],
    ['BulgarianAnalyzer', 'на книгата', 'книг'],
    ['ArabicAnalyzer', 'في الكتاب', 'كتاب'],
    ['CatalanAnalyzer', 'els llibres', 'llibr'],
    [{ class: 'ArmenianAnalyzer', stemExclusionSet: ['գրքեր'] }, 'և գրքեր', 'գրքեր'],
    [{ class: 'BasqueAnalyzer', stemExclusionSet: ['etxeak'] }, 'eta etxeak', 'etxeak'],
    ['CJKAnalyzer', 'the 東京都', '東京 京都'],
    [filtered('HTMLStrip'), '<p>a &amp; b</p>', 'a & b'],
    [
      filtered({ class: 'Mapping', mappingFileContents: '# fold\n"\\u00e9" => "e"\n"&" => "and"' }),
      'café & tea',
      'cafe and tea',
    ],
    [filtered({ class: 'patternreplace', pattern: '(\\d)-', replacement: '$1' }), '1-2', '12'],
    [chain({ class: 'Standard', maxTokenLength: '2' }, 'lowercase'), 'Wrens', 'wr en s'],
    [chain({ class: 'Pattern', pattern: '<(\\w+)>', group: 1 }), 'a <b> c', 'b'],
    [chain({ class: 'Pattern', pattern: ',' }), 'a b,c', 'a b c'],
    [chain({ class: 'Letter', maxTokenLen: 2 }), 'abc1d', 'ab c d'],
    [chain({ class: 'NGram', minGramSize: 2 }), 'abc', 'ab bc'],
    [chain('EdgeNGram'), 'abc', 'a ab'],
    [chain('Keyword', { class: 'EdgeNGram', maxGramSize: 1, preserveOriginal: 'true' }), 'abc', 'a abc'],
    [chain('Keyword', { class: 'NGram', minGramSize: 2 }), 'abc', 'ab bc'],
    [chain({ class: 'ICU', cjkAsWords: false }), '北京', '北 京'],
    [
      chain({ class: 'ICU', rules: [{ script: 'Latn', rules: '[\\P{Whitespace}]+ {200};' }] }),
      'half-day trip',
      'half-day trip',
    ],
    [chain('Whitespace', 'Stop'), 'the wren', 'wren'],
    [chain('Whitespace', { class: 'Stop', wordsFileContents: ['wren'], ignoreCase: true }), 'the Wren', 'the'],
    [chain('Standard', 'EnglishPossessive', 'PorterStem'), "dog's running", 'dog run'],
    [
      chain('Standard', { class: 'KeywordMarker', protectedFileContents: ['dogs'] }, 'EnglishMinimalStem'),
      'dogs cats',
      'dogs cat',
    ],
    [chain('Standard', { class: 'KeywordMarker', pattern: 'c.*' }, 'EnglishMinimalStem'), 'dogs cats', 'dog cats'],
    [chain('Standard', 'SpanishLightStem'), 'las casitas', 'las casit'],
    [chain('Standard', 'GermanLightStem', 'BulgarianStem', 'BrazilianStem', 'CJKBigram'), 'kindern', 'kind'],
    [
      chain('Standard', { class: 'SnowballPorter', language: 'French' }, 'ASCIIFolding', {
        class: 'Length',
        min: 2,
        max: 9,
      }),
      'à écoles',
      'ecol',
    ],
    [chain('Whitespace', { class: 'WordDelimiter', splitOnNumerics: 0 }), 'Wi-Fi SD500', 'Wi Fi SD500'],
    [chain('Whitespace', { class: 'WordDelimiterGraph', preserveOriginal: 1 }), 'Wi-Fi', 'Wi Wi-Fi Fi'],
    [synonyms({ input: ['mum', 'mom'], output: 'mother' }), 'Mum mom', 'mother mother'],
    [
      chain('ICU', { class: 'Synonym', analyzer: chain('icu'), synonyms: [{ input: 'half-day', output: 'short' }] }),
      'half day trip',
      'short trip',
    ],
    [synonyms({ input: 'mum', output: 'mother' }, { ignoreCase: false }), 'Mum mum', 'Mum mother'],
  ])('with %j', async (analyzer, text, tokens) => {
    expect((await index.ok('analyze', { text, analyzer })).tokens.map(({ token }) => token).join(' ')).toBe(tokens);
  });

  it('gives positions, lengths and UTF-16 offsets', async () => {
    const analyzer = synonyms({ input: 'red 🐦 bird', output: 'robin', replace: false });
    const { tokens } = await index.ok('analyze', { text: 'red 🐦 bird sings', analyzer });
    expect(tokens[1]).toEqual({ token: 'robin', position: 0, positionLength: 3, startOffset: 0, endOffset: 11 });
    expect(tokens.map(({ token, position }) => token + position)).toEqual(['red0', 'robin0', '🐦1', 'bird2', 'sings3']);
  });

  it.each([
    [
      'org.example.MyAnalyzer',
      'analyze > analyzer > class: unrecognized or unsupported class "org.example.MyAnalyzer"',
    ],
    [filtered(17), 'analyze > analyzer > charFilters[0]: expected object'],
    [synonyms({ input: 'a', output: 'b' }, { analyzer: chain('NGram') }), 'tokenFilters[0] > analyzer: it cannot have'],
    [filtered('Bad'), 'analyze > analyzer > charFilters[0] > class'],
    [chain({ class: 'Standard', bad: 1 }), 'analyze > analyzer > tokenizer > bad: param bad is unrecognized'],
    [chain('Standard', { class: 'Stop', words: '/etc/passwd' }), 'param words is unrecognized'],
    [chain({ class: 'Pattern', pattern: '(' }), 'analyze > analyzer: The pattern "(" is not valid'],
    [filtered({ class: 'Mapping', mappingFileContents: 'a => b' }), 'invalid mapping rule'],
  ])('refuses %j', async (analyzer, message) => {
    expect(await index.refused('analyze', { text: 'x', analyzer })).toContain(message);
  });
});

describe('documents', () => {
  beforeEach(() => index.ok('deleteAllDocuments'));

  it('keeps every type, and all 64 bits', async () => {
    const fields = {
      id: 'a',
      count: -2147483648,
      share: 0.1,
      mass: 1e300,
      done: false,
      day: '05/03/2024 14:30',
      names: 'one',
    };
    const body = JSON.stringify({
      indexName: 'main',
      fields: { ...fields, body: { value: 'x', boost: 2 }, serial: 0 },
    });
    const answer = await server.ok('addDocument', body.replace('"serial":0', '"serial":9007199254740993'));
    expect(answer).toEqual({ indexGen: expect.any(Number), indexedDocumentCount: 1 });
    expect(await stored(...Object.keys(fields), 'body')).toEqual([{ ...fields, names: ['one'], body: 'x' }]);
    const query = '{"class": "NumericRangeQuery", "field": "serial", "min": 9007199254740993}';
    const { text } = await server.post(
      'search',
      `{"indexName": "main", "retrieveFields": ["serial"], "query": ${query}}`,
    );
    expect(text).toContain('"doc":0,"score":1,"fields":{"serial":9007199254740993}');
  });

  it('takes several points and paths', async () => {
    await index.add(
      {
        at: [
          [1, 2],
          [3, 4],
        ],
        shelves: [['a/b', 'c'], 'd'],
      },
      { at: [3, 4] },
    );
    const query = { class: 'LatLonDistanceQuery', field: 'at', latitude: 3, longitude: 4, radiusMeters: 1 };
    const { totalHits, facets } = await index.search({ query, facets: [{ dim: 'shelves' }] });
    expect([totalHits, facets[0].counts.join(' ')]).toEqual([2, 'top,-1 a/b,1 d,1']);
  });

  it.each([
    [{ nope: 1 }, 'nope: field "nope" is unknown'],
    [{ id: null }, 'id: expected atom but got null'],
    [{ count: '1' }, 'count: expected int'],
    [{ count: 2 ** 31 }, 'count: expected int'],
    [{ share: 1e39 }, 'share: expected float'],
    [{ id: ['a'] }, 'id: expected atom but got a list; only a multiValued'],
    [{ names: ['a\u001fb'] }, 'names: a multi-valued field that is highlighted cannot hold U+001F'],
    [{ day: '05/03/2024 14:30x' }, 'day: expected datetime'],
    [{ at: [91, 0] }, 'at: expected [lat, lon]'],
    [{ twice: 1 }, 'twice: a virtual field'],
  ])('refuses %j', async (fields, message) => {
    expect(await index.refused('addDocument', { fields })).toContain(`addDocument > fields > ${message}`);
  });

  it('updates and deletes by term, and keeps a document whose update is refused', async () => {
    await index.add({ id: 'a' }, { id: 'a' }, { id: 'b' }, { id: 'c' }, { id: 'd' });
    await index.ok('updateDocument', { term: term('a'), fields: { id: 'x' } });
    await index.ok('updateDocument', { term: term('none'), fields: { id: 'y' } });
    expect(await index.refused('updateDocument', { term: term('b'), fields: { id: 'z'.repeat(40_000) } })).toContain(
      'keyword field "id" is longer',
    );
    const { indexGen } = await index.ok('deleteDocuments', { field: 'id', values: ['c', 'd', 'e'] });
    expect(await index.values('id', { searcher: { indexGen } })).toEqual(['b', 'x', 'y']);
    expect(await index.refused('deleteDocuments', { field: 'count', values: ['1'] })).toContain('has no terms');
  });

  it('adds and replaces blocks', async () => {
    expect(await index.ok('addDocuments', block('a', 'one', 'two'))).toMatchObject({ indexedDocumentBlockCount: 1 });
    expect(await index.ok('bulkAddDocuments', { documents: [block('b', 'three'), block('c')] })).toMatchObject({
      indexedDocumentBlockCount: 2,
    });
    expect(await ids()).toBe('aaabbc');
    await index.ok('updateDocuments', { term: term('b'), ...block('d') });
    const documents = [
      { term: term('a'), ...block('a', '} "]') },
      { term: term('c'), ...block('e') },
    ];
    const answer = await server.ok(
      'bulkUpdateDocuments',
      inPieces(JSON.stringify({ indexName: 'main', documents }, null, 1), 7),
    );
    expect([answer.indexedDocumentBlockCount, await ids()]).toEqual([2, 'aade']);
  });

  it('applies the updates of one stream in order', async () => {
    const documents = [1, 2, 3].map((count) => ({ term: term('a'), fields: { id: 'a', count } }));
    expect(await index.ok('bulkUpdateDocument', { documents })).toMatchObject({ indexedDocumentCount: 3 });
    expect(await stored('count')).toEqual([{ count: 3 }]);
  });

  it.each([
    ['{"documents": [], "indexName": "main"}', 'the first key of the body must be "indexName"'],
    ['{"indexName": "main", "documents": [{"parent": {"fields": {}}}]}', 'documents[0] > children: required'],
    [`{"indexName": "main", "documents": [${JSON.stringify(block('a')).repeat(2)}]}`, 'documents[1]: expected a comma'],
    ['{"indexName": "main", "documents": [], "more": 1}', 'expected a document, or "]}"'],
    ['{"indexName": "main", "documents": [{"parent"', 'expected a document'],
  ])('refuses the stream %s', async (body, message) => {
    expect(await server.refused('bulkAddDocuments', body)).toContain(message);
  });

  it.each(['bulkAddDocument', 'bulkAddDocument2'])(
    'streams lines to %s, whose last needs no newline',
    async (command) => {
      const answer = await server.ok(`${command}?indexName=main`, inPieces('{"id": "é"}\r\n\n{"id": "b"}', 3));
      expect([answer.indexedDocumentCount, await ids()]).toEqual([2, 'bé']);
    },
  );

  it('stops a stream at its first bad document, and keeps those before it', async () => {
    const text = await server.refused('bulkAddDocument?indexName=main', '{"id": "a"}\n{"id": 1}\n{"id": "c"}\n');
    expect([text, await ids()]).toEqual(['doc at offset 12: id: expected atom but got 1', 'a']);
  });

  it('lists the bad documents of the older bulkAddDocument, and adds the others', async () => {
    const answer = await index.ok('bulkAddDocument', {
      documents: [{ id: 'a' }, { id: 1 }, { id: 'c' }].map((fields) => ({ fields })),
    });
    expect(answer).toMatchObject({
      indexedDocumentCount: 2,
      errors: [{ index: 1, exception: expect.stringContaining('expected atom') }],
    });
    expect(await ids()).toBe('ac');
  });
});

describe('CSV', () => {
  beforeEach(() => index.ok('deleteAllDocuments'));

  it.each([
    ['big', BIG_ENDIAN],
    ['little', LITTLE_ENDIAN],
  ])('answers in %s-endian on the binary port', async (_, magic) => {
    const { status, text } = await server.csv('main', 'id,body\na,"x, ""y""\nz"\nb,3.5" \\ disk\n', { magic });
    const { indexGen, indexedDocumentCount } = JSON.parse(text);
    expect([status, indexedDocumentCount]).toEqual([0, 2]);
    expect(await index.values('body', { searcher: { indexGen } })).toEqual(['x, "y"\nz', '3.5" \\ disk']);
  });

  it('reads every type, tabs, CRLF and empty cells', async () => {
    const header = 'count\tserial\tshare\tmass\tdone\tday\tat\tnames\tshelves\tid';
    const rows = [
      '007\t-5\t0.123456789\t1e3\ttrue\t5/3/2024 14:30\t1.5;2\t["x","y"]\t[["p","q"]]\t',
      '\t\t\t\t0\t\t\t[z\tp\tb',
    ];
    expect((await server.csv('main', [header, '', ...rows, '  ', ''].join('\r\n'), { delimiter: '\t' })).status).toBe(
      0,
    );
    expect(await stored('id', 'count', 'serial', 'share', 'mass', 'done', 'day', 'names')).toEqual([
      { count: 7, serial: -5, share: 0.12345679, mass: 1000, done: true, day: '05/03/2024 14:30', names: ['x', 'y'] },
      { id: 'b', done: false, names: ['[z'] },
    ]);
    const query = { class: 'LatLonDistanceQuery', field: 'at', latitude: 1.5, longitude: 2, radiusMeters: 1 };
    expect((await index.search({ query, facets: [{ dim: 'shelves', path: 'p' }] })).facets[0].counts[1]).toEqual([
      'q',
      1,
    ]);
  });

  it('takes a row of over 512 KB among many others', async () => {
    const rows = Array.from(
      { length: 20_000 },
      (_, id) => `${id},${id === 9000 ? `${'wordy '.repeat(100_000)}end` : 'x'}\n`,
    );
    expect(JSON.parse((await server.csv('main', `id,body\n${rows.join('')}`)).text).indexedDocumentCount).toBe(20_000);
    await index.ok('refresh');
    expect(await index.values('id', { queryText: 'body:end' })).toEqual(['9000']);
    const offset = rows.join('').length;
    expect((await server.csv('main', `id,body\n${rows.join('')}a\n${rows.join('')}`)).text).toContain(
      `doc at offset ${offset}: wrong number`,
    );
  });

  it.each([
    ['', ','],
    ['&delimChar=%09', '\t'],
    ['&delimChar=tab', '\t'],
  ])('comes over HTTP with %j', async (parameter, delimiter) => {
    const answer = await server.ok(
      `bulkCSVAddDocument2?indexName=main${parameter}`,
      inPieces(`id${delimiter}count\né${delimiter}1\n`, 2),
    );
    expect([answer.indexedDocumentCount, await stored('id', 'count')]).toEqual([1, [{ id: 'é', count: 1 }]]);
  });

  it.each([
    ['a,1,1;2,3\n', 'too many fields'],
    ['a,1\n', 'wrong number of fields: expected 3 but saw 2'],
    ['a,x,1;2\n', 'could not parse field "count" as int'],
    ['a,2147483648,1;2\n', 'could not parse field "count" as int'],
    ['a,1,1x2\n', 'could not parse field "at", value "1x2" as lat;lon format'],
    ['"a"b,1,1;2\n', 'closing quote must appear only at the end of the cell'],
    ['a,1,1;2', 'it is missing the trailing newline'],
    ['"a,1,1;2\n', 'it is missing the trailing newline, as a quote is never closed'],
    ['\xff,1,1;2\n', 'it is not valid UTF-8'],
  ])('refuses the row %j on both ports', async (row, reason) => {
    const bytes = Buffer.from(`id,count,at\nok,1,1;2\n${row}`, 'latin1');
    const text = await server.refused('bulkCSVAddDocument2?indexName=main', bytes);
    expect(text).toContain(`doc at offset 9: ${reason}`);
    expect([await server.csv('main', bytes), await ids()]).toEqual([{ status: 1, text }, 'okok']);
  });

  it.each([
    [`${named('search')},main\nid\n`, 'takes bulkCSVAddDocument, and not "search"'],
    [Buffer.of(0xff, 0x7f), 'at most 128 bytes'],
    [`${named('bulkCSVAddDocument')};main\nid\n`, 'a comma or a tab'],
    [`${named('bulkCSVAddDocument')},../x\nid\n`, 'was not yet created'],
    [`${named('bulkCSVAddDocument')},main\nid,nope\n${'a,b\n'.repeat(500_000)}`, 'field "nope" is unknown'],
    [`${named('bulkCSVAddDocument')},main\nid;body\n`, 'it has ";" between its names'],
    [`${named('bulkCSVAddDocument')},main\nid\ra\r\n`, 'not in \\r alone'],
    [`${named('bulkCSVAddDocument')},main\nid,id\n`, 'named twice'],
    [`${named('bulkCSVAddDocument')},main`, "ended before the index's name did"],
  ])('sends an error frame once the magic is valid (%#)', async (rest, message) => {
    expect(await server.binary(LITTLE_ENDIAN, rest)).toEqual({ status: 1, text: expect.stringContaining(message) });
  });

  it('does not answer a wrong magic', async () => {
    expect(await server.binary(Buffer.from('POST'), ' /shutdown HTTP/1.1\r\n\r\n')).toBeUndefined();
  });
});
