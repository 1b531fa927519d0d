// An index with every type of field, and sound requests for it that between them use every feature.
import { IndexReader, IndexWriter, MemoryDirectory, Schema } from '@skerry/engine';

export const SCHEMA = new Schema({
  fields: {
    body: { type: 'text' },
    prose: { type: 'text', analyzer: 'english', lazy: true },
    weighed: { type: 'text', analyzer: { tokenizer: 'whitespace', filters: ['delimitedPayload'] } },
    tag: { type: 'keyword' },
    count: { type: 'long' },
    price: { type: 'double' },
    when: { type: 'date' },
    flag: { type: 'boolean' },
    place: { type: 'geo' },
    extra: { type: 'stored' },
  },
  defaultFields: ['body', 'prose^2'],
});

const WORDS = ['ash', 'birch', 'cedar', 'elm', 'élan', 'fir', 'larch'];

export const documentNumber = (n: number) => ({
  id: `d${n}`,
  body: `${WORDS.filter((_, k) => n % (k + 1) === 0).join(' ')} w${n}`,
  prose: n % 3 === 0 ? `The running dogs of ${WORDS[n % 7]}` : undefined,
  weighed: `ash|${n % 5} elm`,
  tag: [`tree/${WORDS[n % 7]}`, `d${n % 9}`],
  count: n % 11 === 0 ? [n, -n] : n,
  price: n % 2 ? n / 4 : undefined,
  when: `2024-03-${10 + (n % 20)}`,
  flag: n % 2 === 0,
  place: { lat: n % 90, lon: (n * 7) % 180 },
  extra: { n },
  _children: n % 10 === 0 ? [{ body: 'fir cone', count: n }] : undefined,
});

/** Two segments, with deletions. */
export async function openSampleIndex(): Promise<IndexReader> {
  const directory = new MemoryDirectory();
  const writer = await IndexWriter.open(directory, { schema: SCHEMA, threads: 0 });
  for (let n = 0; n < 60; n++) {
    await writer.add(documentNumber(n));
    if (n === 39) await writer.commit();
  }
  await writer.delete('d5');
  await writer.commit();
  await writer.close();
  return IndexReader.open(directory);
}

export const QUERY_TEXTS = [
  'ash AND (birch OR -cedar) NOT elm',
  '+body:"ash birch"~2^3 prose:(running dogs)^0.5',
  'as* ?lm l*c? birhc~1 /[a-e].+|f(i|o)r{1,2}/',
  'count:[1 TO 20} price:{* TO 1.5] when:2024-03 flag:true tag:[a TO "z z"] *:* price:*',
  String.raw`tag:tree\/ash \u0041 a\ b && !c || count:>=5`,
];

export const EXPRESSIONS = [
  "_score * ln(1 + count) - doc['price'] / 0x1F",
  'flag && count > 5 ? pow(price, 2) : ~count >>> 017 % .5e1',
  'min(distance(place, 1, 2), haversin(1, 2, 3, 4), logn(2, when))',
];

const term = (text: string) => ({ type: 'term', field: 'body', term: text });
const ring = [
  [0, 0],
  [0, 60],
  [50, 60],
  [0, 0],
];
const virtualFields = { half: 'count / 2' };

export const QUERY_OBJECTS = [
  {
    type: 'boolean',
    must: ['ash'],
    should: [term('elm')],
    filter: [{ type: 'all' }],
    mustNot: [{ type: 'none' }],
    minimumShouldMatch: 1,
  },
  {
    type: 'disjunctionMax',
    queries: [
      { ...term('ash'), docFreq: 3, boost: 2 },
      { type: 'constantScore', query: 'elm' },
    ],
    tieBreaker: 0.3,
  },
  { type: 'match', field: 'prose', text: 'running dogs', operator: 'or', minimumShouldMatch: 1, maxEdits: 1 },
  { type: 'matchPhrase', field: 'body', text: 'ash birch', slop: 1 },
  {
    type: 'queryString',
    text: 'ash "bir',
    syntax: 'simple',
    defaultFields: ['body^2'],
    operator: 'and',
    prefixLast: true,
  },
  { type: 'range', field: 'when', gte: '2024-03-12', lt: 1.8e12 },
  { type: 'range', field: 'count', gt: 3, lte: 40 },
  { type: 'exists', field: 'price' },
  { type: 'payloadTerm', field: 'weighed', term: 'ash', function: 'max', withTermScore: false },
  { type: 'termSet', field: 'tag', terms: ['d1', 'd2'] },
  { type: 'synonym', field: 'body', terms: ['ash', 'elm'] },
  { type: 'phrase', field: 'body', terms: ['ash', 'cedar'], positions: [0, 2], slop: 1 },
  { type: 'multiPhrase', field: 'body', terms: [['ash', 'fir'], ['birch']], positions: [0, 1], slop: 2 },
  { type: 'prefix', field: 'body', prefix: 'w1' },
  { type: 'wildcard', field: 'tag', pattern: '*/?s*' },
  { type: 'regexp', field: 'body', pattern: 'w<1-20>|~(a.*)&.{3}' },
  { type: 'fuzzy', field: 'body', term: 'brich', maxEdits: 2, prefixLength: 1, maxExpansions: 5, transpositions: true },
  { type: 'termRange', field: 'body', gte: 'b', lt: 'f', locale: 'sv' },
  {
    type: 'spanNear',
    clauses: [term('ash'), { type: 'spanOr', clauses: [term('elm'), term('cedar')] }],
    slop: 2,
    ordered: false,
  },
  {
    type: 'spanNot',
    include: { type: 'spanFirst', query: term('ash'), end: 2 },
    exclude: term('birch'),
    before: 1,
    after: 1,
  },
  { type: 'spanFieldMask', query: term('ash'), field: 'prose' },
  { type: 'geoBox', field: 'place', minLat: 0, maxLat: 30, minLon: 170, maxLon: 100 },
  { type: 'geoDistance', field: 'place', origin: { lat: 10, lon: 70 }, meters: 3e6 },
  { type: 'geoPolygon', field: 'place', polygons: [{ outline: ring, holes: [] }] },
  { type: 'geoJson', field: 'place', shape: { type: 'Polygon', coordinates: [ring] } },
  { type: 'functionScore', query: 'ash', expression: '_score * half', virtualFields, minScore: 0.1 },
  { type: 'expressionRange', expression: 'half', virtualFields, gt: 2 },
  { type: 'toParent', query: 'cone', scoreMode: 'max' },
  { type: 'toChild', query: 'larch' },
  { type: 'join', query: 'elm', from: 'id', to: 'tag', scoreMode: 'max' },
  {
    type: 'lookup',
    text: 'bir ash',
    fields: [{ field: 'body', boost: 2, required: true }],
    ranges: [{ field: 'count', gte: 1 }],
    boostExpression: 'sqrt(count)',
    maxEdits: 1,
    prefixLength: 1,
  },
];

export const SEARCHES = [
  { query: 'ash elm', filter: 'flag:true', limit: 3, count: true, return: ['tag', 'prose'], explain: true },
  {
    query: 'dogs',
    highlight: [
      'body',
      { field: 'prose', maxSnippets: 2, snippetLength: 20, offsets: true, whole: false, query: 'run*' },
    ],
  },
  {
    sort: ['-count', { field: 'tag', locale: 'de', selector: 'max', missing: 'first' }, '_score', '_doc'],
    scores: true,
    limit: 4,
  },
  {
    sort: [
      { expression: 'half', reverse: true },
      { field: 'place', origin: { lat: 1, lon: 2 } },
      'when',
      'flag',
      'price',
    ],
    virtualFields,
    limit: 2,
  },
  {
    facets: {
      tag: { limit: 3, order: 'label', after: 'd1', minCount: 1, countLabels: true },
      count: { labels: [1, 2] },
      flag: {},
    },
  },
  {
    facets: {
      trees: { field: 'tag', path: ['tree'], separator: '/', sideways: true },
      price: { ranges: [{ label: 'low', gte: 0, lt: 5 }] },
    },
    drillDown: [
      { field: 'tag', path: ['tree', 'ash'] },
      { field: 'price', range: { gt: 1 } },
      { field: 'flag', value: false },
    ],
  },
  {
    query: 'ash',
    group: { field: 'tag', sort: ['count'], limit: 2, offset: 1, hitLimit: 2, hitOffset: 0, countGroups: true },
  },
  { query: { type: 'toParent', query: 'cone' }, children: { limit: 2, sort: ['-count'] } },
];

export const SUGGESTIONS = [
  { type: 'words', field: 'body', text: 'ash bi', limit: 3 },
  { type: 'spelling', field: 'body', text: 'brich' },
  {
    type: 'values',
    field: 'tag',
    text: 'tre',
    match: 'fuzzy',
    weight: 'half',
    virtualFields,
    maxEdits: 1,
    prefixLength: 1,
    exactFirst: true,
  },
  { type: 'values', field: 'body', text: 'elm a', match: 'infix', operator: 'or' },
];
