import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Scratch } from '../../testing/scratch.js';
import { Server } from '../../testing/server.js';
import { indexField, Lookup, triplesOf } from './testing/lookup.js';
import { Field, sum, times } from './testing/scores.js';

const FILLER = 'Nothing is said here. '.repeat(10);
const LONG = `${FILLER}At last the harbour comes into view. ${FILLER}`;
const MARKUP = `<i>Tom</i> & "Jerry's" harbour`;
const BIG = '9007199254740993';

const RESOURCES = {
  berlin: { label: 'Berlin', comment: 'Capital of Germany', kind: 'City', refs: 99, code: ' DE Berlin ', note: 'kept' },
  west: {
    label: ['Berlin West', 'West Berlin'],
    comment: 'Part of Berlin',
    kind: 'City',
    refs: 15,
    in: 'urn:x:berlin',
  },
  berliner: { label: 'Berliner Dom', kind: 'Church', refs: 3, in: ['urn:x:berlin', 'urn:x:west'], sorted: 'last' },
  bern: {
    label: 'Bern',
    comment: 'Capital of Switzerland',
    kind: 'City',
    refs: 48,
    code: 'CH Bern',
    grams: 'Swimming',
  },
  merlin: { label: 'Merlin', comment: 'A wizard', kind: 'Person', in: 'urn:x:bern', size: BIG },
  odd: { text: [MARKUP, LONG, 'a < b', `${LONG}Again`], code: 'C++ 100%', note: 'bell\u0007\r\n' },
};
const label = new Field(RESOURCES, 'label');
const comment = new Field(RESOURCES, 'comment');
const kind = new Field(RESOURCES, 'kind', (value) => [value]);
const code = new Field(RESOURCES, 'code', (value) => [value.trim().toLowerCase()]);

const CONFIG = `
version: "1.0"
indexPath: ./index
maxBufferedDocs: 1000
logInterval: 10
maxResultsCap: 5
boostFormula: sqrt(refs + 1) + neverIndexed
lookupFields:
  - { name: label, tokenize: true, highlight: true, queryByDefault: true, aliases: [name, title] }
  - { name: comment, tokenize: true, weight: .2, queryByDefault: true, allowPartialMatch: true }
  - { name: kind, type: uri, exact: true, required: true, weight: 0.001, aliases: [QueryClass] }
  - { name: id, exact: true, tokenize: false }
  - { name: refs, type: numeric, weight: 50 }
  - { name: size, type: numeric }
  - { name: code, type: string, highlight: true }
  - { name: grams, type: ngram, tokenize: true }
  - { name: note, type: stored }
  - { name: text, highlight: true }
  - { name: absent, tokenize: true }
  - { name: absentNumber, type: numeric }
`;

const TEMPLATE = `<?xml version="1.0"?>
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:include href="names.xsl"/>
  <xsl:output encoding="ISO-8859-1"/>
  <xsl:template match="/"><Found><xsl:apply-templates select="results/result"/></Found></xsl:template>
  <xsl:template match="result[kind = 'Person']"><xsl:value-of select="unparsed-text('config.yml')"/></xsl:template>
</xsl:stylesheet>`;
const INCLUDED = `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:template match="result"><Name>«<xsl:value-of select="replace(label[1], '(\\w+) (\\w+)', '$2, $1')"/>»</Name></xsl:template>
</xsl:stylesheet>`;

const scratch = new Scratch();
const store = ['--store', pathToFileURL(scratch.folder('store')).href, '--index-threads', '1', '--search-threads', '1'];
let alone: Lookup;
let switchedOn: Lookup;

beforeAll(async () => {
  scratch.write('data/all.ttl', triplesOf(RESOURCES));
  scratch.write('results.xsl', TEMPLATE);
  scratch.write('names.xsl', INCLUDED);
  const config = scratch.write('config.yml', CONFIG);
  const withTemplate = scratch.write('template.yml', `${CONFIG}formatTemplate: results.xsl\nformat: json_raw`);
  const on = ['--dbpedia-lookup-index', 'lookup', '--dbpedia-lookup-config', withTemplate, '--raw-highlights'];
  const own = ['-c', config, '--allowed-origins', 'https://app.example'];
  alone = new Lookup(await Server.startStandIn('dbpedia-lookup', [...own, ...store]));
  const flags = [...on, ...store, '--read-key', 'reader', '--max-query-bytes', '1KB'];
  switchedOn = new Lookup(await Server.start({ flags }), 'reader');
  for (const lookup of [alone, switchedOn]) expect(await lookup.docs({ query: 'berlin' })).toEqual([]);

  const plain = ['label', 'comment', 'kind', 'refs', 'size', 'code', 'grams', 'note', 'text'].map((name) =>
    indexField(name),
  );
  const typed = [indexField('in', { type: 'uri' }), indexField('sorted', { type: 'stored_sorted' })];
  await alone.index({
    indexMode: 'INDEX_IN_MEMORY',
    dataPath: scratch.path('data'),
    indexFields: [...plain, ...typed],
  });
  expect(await switchedOn.post('/api/search/refresh')).toMatchObject({ status: 200, text: '' });
});

afterAll(async () => {
  await Promise.all([alone, switchedOn].map((lookup) => lookup?.server.stop()));
  scratch.remove();
});

const boosted = (scores) => times((id) => Math.sqrt((RESOURCES[id].refs ?? 0) + 1), scores);
const byQuery = (token, boosts?) => sum([label.token(token, boosts), times(0.2, comment.token(token, boosts))]);
const cities = times(0.001 * 10, kind.bm25('City'));
const inRange = (...ids) => Object.fromEntries(ids.map((id) => [id, 1]));

describe.each([
  ['skerry compat', () => alone],
  ['skerry serve', () => switchedOn],
])('%s', (_name, client) => {
  async function expectScores(parameters, expected) {
    const docs = await client().docs(parameters);
    const ranked = Object.entries<number>(expected).sort((a, b) => b[1] - a[1]);
    expect(docs.map(({ id, score }) => [id[0], Number(score[0])])).toEqual(
      ranked.map(([id, score]) => [`urn:x:${id}`, expect.closeTo(score, 4)]),
    );
  }

  test.each([
    ['query=Berlin', byQuery('berlin')],
    ['query=berl', byQuery('berl')],
    ['query=belrin', byQuery('belrin')],
    ['query=berlin&exactMatchBoost=2.5', byQuery('berlin', { exact: 2.5 })],
    ['query=berlin&prefixMatchBoost=0', byQuery('berlin', { prefix: 0 })],
    ['query=berlin&fuzzyMatchBoost=0', byQuery('berlin', { fuzzy: 0 })],
    ['query=berlin&fuzzyEditDistance=1', byQuery('berlin', { edits: 1 })],
    ['query=berlin&fuzzyPrefixLength=0', byQuery('berlin', { fixed: 0 })],
    ['query=berlin&exactMatchBoost=much&fuzzyEditDistance=1.5&unknown=1&Label=bern', byQuery('berlin')],
    ['query=berlin&labelWeight=3&commentWeight=1', sum([times(3, label.token('berlin')), comment.token('berlin')])],
    ['query=merlin&QueryString=berlin', byQuery('berlin')],
    ['query=berlin&query=merlin', byQuery('berlin')],
    ['query=berlin&label=&kind=&QueryString=', byQuery('berlin')],
    ['query=capital&label=dom', sum([label.token('dom'), times(0.2, comment.token('capital'))])],
    ['title=bern&name=merlin&nameWeight=9', label.token('merlin')],
    ['name=merlin&label=dom', label.token('dom')],
    ['label=ber+wes', sum([], [label.token('ber'), label.token('wes')])],
    ['label=dom+merlin', {}],
    ['label=dom+merlin&labelAllowPartialMatch=TRUE', sum([label.token('dom'), label.token('merlin')])],
    ['label=dom+merlin&labelAllowPartialMatch=yes', {}],
    ['comment=wizard+germany', times(0.2, sum([comment.token('wizard'), comment.token('germany')]))],
    ['comment=wizard+germany&commentAllowPartialMatch=false', {}],
    ['label=West+Berlin&labelTokenize=false', {}],
    ['label=berlin&labelExact=true', times(10, label.bm25('berlin'))],
    ['label=berl&labelExact=true', {}],
    ['label=berlin+west&labelExact=true', times(10, sum([], [label.bm25('berlin'), label.bm25('west')]))],
    ['query=berlin&commentRequired=true', sum([label.token('berlin')], [times(0.2, comment.token('berlin'))])],
    ['label=dom&kind=City&minScore=0', cities],
    ['label=west&QueryClass=City', sum([], [label.token('west'), cities])],
    ['label=dom&kind=City&kindRequired=false&minRelevance=0', sum([label.token('dom'), cities])],
    ['kind=city&minScore=0', {}],
    ['refs=15,48', inRange('west', 'bern')],
    ['refs=,15', inRange('west', 'berliner')],
    ['refs=48,*', inRange('bern', 'berlin')],
    ['refs=48,', inRange('bern', 'berlin')],
    ['refs=48', inRange('bern')],
    ['refs=*,*', inRange('berlin', 'west', 'berliner', 'bern')],
    ['refs=10,50&label=west', sum([label.token('west')], [inRange('west', 'bern')])],
    ['refs=many&label=west', label.token('west')],
    [`size=${BIG},`, inRange('merlin')],
    ['size=9007199254740992', {}],
    ['code=DE+Ber', code.token('de ber')],
    ['code=DE+BERLIN&codeExact=true', times(10, code.bm25('de berlin'))],
    ['code=DE+BERLIN&codeExact=true&codeTokenize=true', times(10, code.bm25('de berlin'))],
    ['code=berlin', {}],
    ['code=C%2B%2B+100%&codeExact=true', times(10, code.bm25('c++ 100%'))],
    ['id=urn:x:merlin', { merlin: 10 * (Math.log(1 + 5.5 / 1.5) / 2.2) }],
    ['note=kept', {}],
    ['absent=x&label=dom', label.token('dom')],
    ['absent=x&label=dom&absentRequired=true', {}],
    ['absentNumber=1,&label=dom', {}],
    ['', {}],
  ])('scores ?%s', (parameters, expected) => expectScores(parameters, boosted(expected)));

  test('an exact text matches a whole value too', async () => {
    expect(await client().ids('label=Berlin&labelExact=true')).toEqual(['berlin']);
    expect(await client().ids('label=West+Berlin&labelExact=true&labelTokenize=false')).toEqual(['west']);
    expect(await client().ids('label=West&labelExact=true')).toEqual([]);
  });

  test('an ngram field matches pieces and stems', async () => {
    const exactly = 'prefixMatchBoost=0&fuzzyMatchBoost=0';
    for (const piece of ['imm', 'WIMMI', 'swim'])
      expect(await client().ids(`grams=${piece}&${exactly}`)).toEqual(['bern']);
    for (const piece of ['im', 'wimmin']) expect(await client().ids(`grams=${piece}&${exactly}`)).toEqual([]);
  });

  test('results are cut by number and by score', async () => {
    const all = await client().ids('query=ber');
    expect(all).toEqual(['berlin', 'bern', 'west', 'berliner']);
    expect(await client().ids('query=ber&maxResults=2&MaxHits=1')).toEqual(all.slice(0, 2));
    expect(await client().ids('query=ber&MaxHits=1')).toEqual(all.slice(0, 1));
    const [, , { score }] = await client().docs('query=ber');
    expect(await client().ids(`query=ber&minScore=${score}&minRelevance=0`)).toEqual(all.slice(0, 3));
    const everything = 'id=urn&idExact=false&maxResults=99999';
    expect(await client().ids(everything)).toHaveLength(5);
  });

  test('maxResults=0 counts', async () => {
    const counted = { docs: [{ count: ['3'], score: ['1.0'] }] };
    expect((await client().search('kind=City&maxResults=0&minScore=1')).body).toEqual(counted);
    expect(await client().docs('kind=City&maxResults=0&minScore=1.5')).toEqual([]);
    expect(await client().docs('label=zzz&maxResults=0&format=JSON_FULL')).toEqual([
      { count: [{ value: '0' }], score: ['1.0'] },
    ]);
    expect(await client().docs('maxResults=0')).toEqual([]);
  });

  test('a join sums the scores of what each document points to, and cuts afterwards', async () => {
    const { berlin, west, bern } = boosted(label.token('berlin'));
    await expectScores('label=berlin&join=in', { berliner: berlin + west, west: berlin, merlin: bern });
    await expectScores('label=berlin&join=in&maxResults=1', { berliner: berlin + west });
    // No match reaches this score by itself.
    await expectScores(`label=berlin&join=in&minScore=${berlin + 1}`, { berliner: berlin + west });
    expect(await client().docs('label=berlin&join=in&maxResults=0')).toMatchObject([{ count: ['3'] }]);
    expect((await client().docs('label=berlin&join=in&format=JSON'))[0].label).toEqual(['<B>Berliner</B> Dom']);
    expect(await client().docs('label=berlin&join=nothing')).toEqual([]);
  });

  test('takes any sub-path, and a form', async () => {
    const { server, headers } = client();
    const form = { ...headers, 'content-type': 'application/x-www-form-urlencoded' };
    const { body } = await client().search('label=dom');
    expect(body.docs).toHaveLength(1);
    expect((await server.call('GET', '/api/search/KeywordSearch?label=dom', undefined, headers)).body).toEqual(body);
    expect((await server.call('POST', '/api/search', 'label=dom', form)).body).toEqual(body);
    expect((await server.call('POST', '/api/search/?label=dom', 'label=bern', form)).body).toEqual(body);
    const large = await server.call('POST', '/api/search', `label=${'a'.repeat(2 ** 20)}`, form);
    expect([large.status, large.body.detail]).toEqual([413, expect.stringContaining('--max-request-bytes')]);
  });

  test.each([
    ['fuzzyEditDistance=3', '"fuzzyEditDistance" must be from 0 to 2, not 3.'],
    ['maxResults=-1', '"maxResults" must be 0 or more'],
    ['labelWeight=-1', '"labelWeight" must be 0 or more'],
    ['join=label', '"join" needs a field of the type uri'],
    [`label=${'a+'.repeat(400)}`, '1024'],
  ])('refuses bad input (%#)', async (parameters, detail) => {
    const { status, body } = await client().search(`query=berlin&${parameters}`);
    expect([status, body.detail]).toEqual([400, expect.stringContaining(detail)]);
  });
});

describe('formats', () => {
  const dom = {
    id: ['urn:x:berliner'],
    kind: ['Church'],
    refs: ['3'],
    in: ['urn:x:berlin', 'urn:x:west'],
    sorted: ['last'],
  };
  // A prefix hit alone scores 7, and the formula doubles it.
  const search = 'label=do&fuzzyMatchBoost=0';

  test('JSON is the default, and has every stored field as strings', async () => {
    const { headers, body } = await alone.search(search);
    expect(headers.get('content-type')).toBe('application/json; charset=utf-8');
    expect(body).toEqual({ docs: [{ ...dom, label: ['Berliner <B>Dom</B>'], score: ['14.0'] }] });
    expect(await alone.docs(`${search}&labelWeight=1e6`)).toMatchObject([{ score: ['1.4E7'] }]);
    expect(await alone.docs('label=merlin')).toMatchObject([{ size: [BIG] }]);
  });

  test.each(['format=json_raw', 'format=csv', 'labelHighlight=false'])('%s has no tags', async (more) => {
    expect(await alone.docs(`${search}&${more}`)).toEqual([{ ...dom, label: ['Berliner Dom'], score: ['14.0'] }]);
  });

  test('JSON_FULL has a highlight only for fields that are searched and marked', async () => {
    const [west] = await alone.docs('label=west&comment=zzz&commentHighlight=true&format=JSON_FULL');
    expect(west).toMatchObject({
      label: [
        { value: 'Berlin West', highlight: 'Berlin <B>West</B>' },
        { value: 'West Berlin', highlight: '<B>West</B> Berlin' },
      ],
      comment: [{ value: 'Part of Berlin', highlight: 'Part of Berlin' }],
      score: [expect.any(String)],
    });
    expect((await alone.docs('label=bern&format=JSON_FULL'))[0].code).toEqual([{ value: 'CH Bern' }]);
  });

  test('each long value keeps its best fragment, and text is escaped unless that is switched off', async () => {
    const [{ text }] = await alone.docs('text=harbuor');
    const fragment = expect.stringMatching(/^[\w .]{30,60}<B>harbour<\/B>[\w .]{30,60}$/);
    const escaped = '&lt;i&gt;Tom&lt;/i&gt; &amp; &quot;Jerry&apos;s&quot; <B>harbour</B>';
    expect(text).toEqual([escaped, fragment, fragment, 'a &lt; b']);
    const [raw] = await switchedOn.docs('text=harbuor&format=JSON');
    expect(raw.text).toEqual([MARKUP.replace('harbour', '<B>harbour</B>'), fragment, fragment, 'a < b']);
    expect((await alone.docs('code=de'))[0].code).toEqual([' <B>DE Berlin</B> ']);
  });

  test('XML repeats elements, and is well formed whatever the text', async () => {
    const { headers, text } = await alone.search(`${search}&format=xml`);
    expect(headers.get('content-type')).toBe('application/xml; charset=utf-8');
    const fields = '<label>Berliner Dom</label><kind>Church</kind><refs>3</refs>';
    const links = '<in>urn:x:berlin</in><in>urn:x:west</in><sorted>last</sorted>';
    expect(text).toBe(
      `<results><result><id>urn:x:berliner</id>${fields}${links}<score>14.0</score></result></results>`,
    );
    expect((await alone.search('label=zzz&format=XML')).text).toBe('<results></results>');
    const odd = (await alone.search('text=harbour&format=XML')).text;
    expect(odd).toContain('<text>&lt;i&gt;Tom&lt;/i&gt; &amp; &quot;Jerry&apos;s&quot; harbour</text>');
    expect(odd).toContain('<note>bell\uFFFD&#13;\n</note>');
  });

  test('a template shapes XML, and can read nothing while it runs', async () => {
    const declaration = '<?xml version="1.0" encoding="UTF-8"?>';
    expect((await switchedOn.search('label=dom&format=XML')).text).toBe(
      `${declaration}<Found><Name>«Dom, Berliner»</Name></Found>`,
    );
    const { status, body } = await switchedOn.search('label=merlin&format=XML');
    expect([status, body.detail]).toEqual([500, expect.stringMatching(/"formatTemplate" failed.*config\.yml/)]);
    expect((await switchedOn.search('label=zzz&format=XML')).text).toBe(`${declaration}<Found/>`);
    expect(await switchedOn.docs('label=dom')).toMatchObject([{ label: ['Berliner Dom'] }]);
  });
});

test('serve has only the read routes, and holds them to its key and its limits', async () => {
  const { server, headers } = switchedOn;
  expect((await server.call('GET', '/api/search?query=berlin')).status).toBe(401);
  for (const path of ['/api/index/run', '/api/index/clear']) expect((await switchedOn.post(path)).status).toBe(404);
  expect((await server.call('GET', '/v1/indexes/lookup', undefined, headers)).body.documents).toBe(6);
  const { status, body } = await switchedOn.search({ label: 'a'.repeat(1025) });
  expect([status, body.detail]).toEqual([400, expect.stringContaining('1024 bytes')]);
});

test('pages of an allowed origin may search, and no page may index', async () => {
  const from = (origin, method, path) => alone.server.call(method, path, undefined, { origin });
  const allowed = await from('https://app.example', 'GET', '/api/search?query=bern');
  expect([allowed.status, allowed.headers.get('access-control-allow-origin')]).toEqual([200, 'https://app.example']);
  expect((await from('https://other.example', 'GET', '/api/search?query=bern')).status).toBe(403);
  expect((await from('https://app.example', 'POST', '/api/index/clear')).status).toBe(403);
});

test('the home page has a search box, and no other file is served', async () => {
  for (const path of ['/', '/index.html']) {
    const { headers, text } = await alone.server.call('GET', path);
    expect(headers.get('content-security-policy')).toContain("default-src 'none'");
    expect(text).toMatch(/by its label or comment[^]*<input id="query"/);
  }
  expect((await alone.server.call('GET', '/config.yml')).status).toBe(404);
});

test('a text field without "tokenize" is warned of', () => {
  expect(alone.server.command.stderr.match(/field "\w+" has no "tokenize"/g)).toEqual([
    'field "text" has no "tokenize"',
  ]);
});
