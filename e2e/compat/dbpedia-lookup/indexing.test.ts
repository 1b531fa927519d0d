import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { skerry } from '../../testing/command.js';
import { Scratch } from '../../testing/scratch.js';
import { Server } from '../../testing/server.js';
import { indexField, Lookup, triplesOf } from './testing/lookup.js';
import { RdfHost } from './testing/rdf-host.js';

/** The labels of e and f, in two streams, as parallel packers write them. */
const BZIP2 = Buffer.from(
  'QlpoOTFBWSZTWXIgZs8AAAdZgAAQUAEQFTIl0lAgADFMJpoDTEGppk0AaMh1QqYUM5MDuylvC65FTcPl0gQJ3+LuSKcKEg5EDNngQlpoOTFBWSZTWfPaIs0AAAdZgAAQUAEQFTMl1tAgACGppoABoNCgAxGmmjQ4uJ+YDXiQHNNFiucKjeBemov4K6nxdyRThQkPPaIs0A==',
  'base64',
);
/** Three million spaces. */
const SWELLING_BZIP2 = Buffer.from('QlpoOTFBWSZTWTYzv1AAFvoQCMAAQAAACCAAMMwJqmmpAi2pIEXi7kinChIGxnfqAA==', 'base64');

const CONFIG = `
indexPath: ./index
format: JSON_RAW
minScore: 0
queryFields:
  - { name: label, tokenize: true, queryByDefault: true }
  - { name: id, tokenize: false }
  - { name: refs, type: numeric }
`;

const scratch = new Scratch();
const label = indexField('label');
let lookup: Lookup;
let allowed: RdfHost;
/** It listens, so that a request that should not have been made is seen. */
let other: RdfHost;
let folders = 0;

function fromFiles(files: Record<string, string | Uint8Array>, indexFields: object[] = [label]) {
  const folder = `app/data/${folders++}`;
  scratch.folder(folder);
  for (const [name, content] of Object.entries(files)) scratch.write(`${folder}/${name}`, content);
  return { version: '1.0', indexMode: 'INDEX_IN_MEMORY', dataPath: `./${folder}`, indexFields };
}

const fromResources = (resources, indexFields?) => fromFiles({ 'all.ttl': triplesOf(resources) }, indexFields);

function fromEndpoint(query = label.query, sparqlEndpoint = `${allowed.url}/sparql`) {
  return { indexMode: 'INDEX_SPARQL_ENDPOINT', sparqlEndpoint, indexFields: [{ ...label, query }] };
}

/** Every document, by its id. */
async function contents() {
  const docs = await lookup.docs({ id: 'urn:x:', fuzzyMatchBoost: 0 });
  return Object.fromEntries(
    docs.map((doc) => [doc.id[0].slice('urn:x:'.length), { ...doc, id: undefined, score: undefined }]),
  );
}

async function expectRefusal(config, status: number, detail: string | RegExp, values?: string) {
  const reply = await lookup.run(config, values);
  expect([reply.status, reply.detail]).toEqual([
    status,
    typeof detail === 'string' ? expect.stringContaining(detail) : expect.stringMatching(detail),
  ]);
  expect(await contents()).toEqual({});
}

beforeAll(async () => {
  [allowed, other] = await Promise.all([RdfHost.start(), RdfHost.start()]);
  allowed.store.load(triplesOf({ a: { label: 'Aachen' }, b: { label: ['Bonn', 'Beuel'] } }), { format: 'ttl' });
  scratch.write('app/config.yml', CONFIG);
  scratch.write('app/index/segments_1', 'Lucene');
  scratch.write('home/index.html', '<p>Our own page</p>');
  const flags = [
    ...['--config', 'app/config.yml', '-h', 'home', '--api-key', 'writer', '--read-key', 'reader'],
    ...['--request-roots', scratch.folder('shared'), '--request-hosts', allowed.address],
    ...['--max-file-bytes', '1MB', '--max-fields', '20', '--max-record-bytes', '100KB'],
    ...['--max-limit', '50', '--index-threads', '1', '--search-threads', '1'],
  ];
  lookup = new Lookup(await Server.startStandIn('dbpedia-lookup', flags, { cwd: scratch.root }), 'writer');
});

beforeEach(async () => {
  expect(await lookup.post('/api/index/clear')).toMatchObject({ status: 200, text: '' });
  allowed.seen.length = 0;
});

afterAll(async () => {
  await lookup?.server.stop();
  allowed.stop();
  other.stop();
  scratch.remove();
  expect(other.seen).toEqual([]);
});

describe('start-up', () => {
  test('keeps its data below indexPath, and warns of a Lucene index there', () => {
    expect(readdirSync(scratch.path('app/index')).sort()).toEqual(['segments_1', 'skerry']);
    expect(lookup.server.command.stderr).toMatch(/The Lucene index in .* is not read/);
  });

  test('--home gives the page', async () => {
    expect((await lookup.server.call('GET', '/')).text).toBe('<p>Our own page</p>');
  });

  test('a bad config stops it with the key and the reason', async () => {
    const config = scratch.write('bad.yml', 'lookupFields: [{ name: label }]');
    const { code, stderr } = await skerry(['compat', 'dbpedia-lookup', '-c', config, '-p', '0']);
    expect([code === 0, stderr]).toEqual([false, expect.stringContaining(`In ${config}: "indexPath" is missing.`)]);
  });

  test('so does a template that does not compile, as when it includes a URL', async () => {
    const include = `<include href="${other.file('/more.xsl', '')}"/>`;
    const stylesheet = `<stylesheet version="3.0" xmlns="http://www.w3.org/1999/XSL/Transform">${include}</stylesheet>`;
    scratch.write('broken.xsl', stylesheet);
    const config = scratch.write('broken.yml', `${CONFIG}formatTemplate: broken.xsl`);
    const { code, stderr } = await skerry(['compat', 'dbpedia-lookup', '-c', config, '-p', '0']);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/"formatTemplate" .* does not load: .*may not read or write http/),
    ]);
  });
});

describe('files', () => {
  test('a folder gives its RDF files, packed or not and in any Unicode encoding', async () => {
    const file = (id, text) => triplesOf({ [id]: { label: text } });
    await lookup.index(
      fromFiles({
        'a.ttl': `\ufeff@prefix p: <urn:p:> .\r\n<urn:x:a> p:label "Köln"@de .\r\n`,
        'b.NT': Buffer.from(`\ufeff${file('b', 'Łódź')}`, 'utf16le'),
        'c.turtle.gz': gzipSync(file('c', 'gzip')),
        'd.n3': '<urn:x:d> <urn:p:label> <http://x/a{b}>, "typed"^^<urn:t> . <urn:x:d> <urn:p:other> <relative> .',
        'e.nt.bz2': BZIP2,
        'empty.ttl': '',
        'lists.ttl': '( <urn:x:a> [ <urn:p:other> 1 ] ) .\n( ) .',
        'notes.txt': 'not RDF',
        '._a.ttl': '\0\x05\x16\x07',
        'deeper.ttl/g.ttl': file('g', 'too deep'),
      }),
    );
    const labels = Object.entries(await contents()).map(([id, { label }]) => `${id}: ${label.join(', ')}`);
    expect(labels).toEqual([
      'a: Köln',
      'b: Łódź',
      'c: gzip',
      'd: http://x/a{b}, typed',
      'e: bzip2 one',
      'f: bzip2 two',
    ]);
  });

  test('one file may be named, in a root of its own, and the config may be a plain field', async () => {
    const description = '<rdf:Description rdf:about="urn:x:a"><p:label>Aachen</p:label></rdf:Description>';
    const names = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:p="urn:p:"';
    const dataPath = scratch.write('shared/one.owl', `<rdf:RDF ${names}>${description}</rdf:RDF>`);
    const ignored = { tdbPath: 'app/tdb', databasePath: 'app/tdb', indexPath: 'app/tdb' };
    await lookup.index(stringify({ indexMode: 'BUILD_AND_INDEX_ON_DISK', dataPath, ...ignored, indexFields: [label] }));
    expect(await lookup.ids({ query: 'aachen' })).toEqual(['a']);
    expect(existsSync(scratch.path('app/tdb'))).toBe(false);

    await lookup.post('/api/index/clear');
    const entity = `<!DOCTYPE r [<!ENTITY e SYSTEM "${other.file('/entity', 'x')}">]>`;
    scratch.write('shared/one.owl', `${entity}<rdf:RDF ${names}>${description.replace('Aachen', '&e;')}</rdf:RDF>`);
    await expectRefusal({ ...fromFiles({}), dataPath }, 400, 'Cannot load');
  });

  test('no files are a success', async () => {
    await lookup.index(fromFiles({ 'notes.txt': 'not RDF' }));
    expect(await contents()).toEqual({});
  });

  test('a path may not lead out of the roots', async () => {
    const outside = scratch.write('private/secret.ttl', triplesOf({ s: { label: 'secret' } }));
    const linked = fromFiles({});
    symlinkSync(outside, scratch.path(`${linked.dataPath}/link.ttl`));
    for (const dataPath of [outside, 'app/../private', linked.dataPath]) {
      await expectRefusal({ ...linked, dataPath }, 403, '--request-roots');
    }
  });

  test.each([
    ['b.ttl', '<urn:x:b> <urn:p:label> "b" .\n<urn:x:c> oops', 400, /b\.ttl.*line 2/],
    ['b.ttl.gz', gzipSync('<urn:x:b> <urn:p:label> "b" .').subarray(0, 20), 400, /b\.ttl\.gz.*unexpected end/],
    ['b.ttl.bz2', BZIP2.subarray(0, 50), 400, /Cannot read.*b\.ttl\.bz2/],
    ['large.ttl', ' '.repeat(2 ** 20 + 1), 413, '--max-file-bytes'],
    ['large.ttl.gz', gzipSync(' '.repeat(2 ** 21)), 413, '--max-file-bytes'],
    ['large.ttl.bz2', SWELLING_BZIP2, 413, '--max-file-bytes'],
    ['long.ttl', triplesOf({ b: { label: 'b '.repeat(60_000) } }), 413, '--max-record-bytes'],
  ])('a bad %s fails the run, and nothing is written', (name, content, status, detail) =>
    expectRefusal(fromFiles({ 'a.ttl': triplesOf({ a: { label: 'fine' } }), [name]: content }), status, detail),
  );
});

describe('runs', () => {
  test('add values in order, skip identical ones, and replace a number', async () => {
    const refs = indexField('refs');
    await lookup.index(fromResources({ a: { label: 'Old Name', refs: [1, 2] }, b: { label: 'Bonn' } }, [label, refs]));
    await lookup.index(
      fromResources({ a: { label: ['New Name', 'Old Name'], note: 'n' } }, [label, indexField('note')]),
    );
    expect((await contents()).a).toEqual({ label: ['Old Name', 'New Name'], refs: ['2'], note: ['n'] });

    const again = fromResources({ a: { refs: '+007' } }, [refs]);
    await lookup.index(again);
    expect(await lookup.ids({ refs: 7 })).toEqual(['a']);
    expect(await lookup.ids({ label: 'Old Name', labelExact: true })).toEqual(['a']);
    const sequence = async () => (await lookup.server.ok('GET', 'lookup', undefined, lookup.headers)).sequence;
    const before = await sequence();
    await lookup.index(again);
    expect(await sequence()).toBe(before);
  });

  test('at once lose none of each other, in more documents than one search gives', async () => {
    const each = (text) => Object.fromEntries(Array.from({ length: 120 }, (_, id) => [id, { label: text }]));
    await Promise.all(['one', 'two', 'three'].map((text) => lookup.index(fromResources(each(text)))));
    expect(await lookup.docs({ query: 'one two three', maxResults: 0 })).toMatchObject([{ count: ['120'] }]);
    expect((await lookup.search({ query: 'one', maxResults: 51 })).body.detail).toContain('--max-limit');
  });

  test('skip a row with an unbound variable', async () => {
    const query = 'SELECT ?s ?label { VALUES (?s ?label) { (<urn:x:a> UNDEF) (UNDEF "b") (<urn:x:c> "c") } }';
    await lookup.index(fromFiles({}, [{ ...label, query }]));
    expect(await contents()).toEqual({ c: { label: ['c'] } });
  });

  test('take the type of a field from themselves first, and may change it only after a clear', async () => {
    const asText = fromResources({ a: { refs: 'many' } }, [indexField('refs', { type: 'TEXT' })]);
    await lookup.index(fromResources({}, [indexField('refs')]));
    await expectRefusal(asText, 400, /"refs" is indexed with another type.*clear/);
    await lookup.post('/api/index/clear');
    await lookup.index(asText);
    expect(await lookup.ids({ refs: 'man' })).toEqual(['a']);
  });

  test('ngram counts only in the config of the server', async () => {
    await lookup.index(fromResources({ a: { label: 'swimming' } }, [{ ...label, type: 'ngram' }]));
    expect([await lookup.ids({ query: 'imm' }), await lookup.ids({ query: 'swi' })]).toEqual([[], ['a']]);
  });

  test('values narrow a run, and cannot change its query', async () => {
    const config = fromResources({ a: { label: 'a' }, b: { label: 'b' }, "c,_$'d": { label: 'c' } });
    for (const values of ['urn:x:a> } UNION { <urn:x:b', 'urn:x:a\\u003E', 'urn:x:a urn:x:b', 'a']) {
      await expectRefusal(config, 400, 'is not an IRI', values);
    }
    await lookup.index(config, '');
    expect(await contents()).toEqual({});
    await lookup.index(config, "urn:x:c,_$'d, urn:x:a,\r\n");
    expect(Object.keys(await contents())).toEqual(['a', "c,_$'d"]);
  });

  test.each([
    [{ indexMode: 'INDEX_ON_DISK', tdbPath: 'tdb' }, "Jena's on-disk stores (TDB2) cannot be read"],
    [{ indexMode: 'FAST' }, '"indexMode" must be one of'],
    [{ indexMode: 'INDEX_SPARQL_ENDPOINT' }, 'needs "sparqlEndpoint"'],
    [{ dataPath: null }, 'needs "dataPath" or "collectionUri"'],
    [{ dataPath: 'app/nowhere' }, 'no such file or directory'],
    [{ dataPath: 'app/config.yml' }, 'is not a folder, or a file named .ttl'],
    [{ datapath: 'x' }, '"datapath" is not a known key'],
    [{ indexFields: [{ ...label, type: 'date' }] }, '"indexFields[0].type" must be one of'],
    [{ indexFields: [{ ...label, documentVariable: 's }' }] }, 'must be the name of a SPARQL variable'],
    [{ indexFields: [indexField('id')] }, 'cannot be "id"'],
    [{ indexFields: [label, { ...label, type: 'uri' }] }, '"label" has two types'],
    [{ indexFields: [{ ...label, query: 'SELECT ?s { ?s ?p }' }] }, 'The query of "label" cannot be run: error at 1:'],
    [{ indexFields: [{ ...label, query: 'SELECT ?s { ?s ?p ?label }' }] }, 'does not select ?label'],
    [{ indexFields: [{ ...label, query: 'ASK {}' }] }, 'must be a SELECT'],
    [{ indexFields: [{ ...label, query: ' '.repeat(70_000).replace(/^|$/g, '#') }] }, '--max-query-bytes'],
    [{ indexFields: [{ ...label, type: 'numeric' }] }, 'The "label" of "urn:x:a" is "Aachen", not a 64-bit integer.'],
    [{ indexFields: Array.from({ length: 11 }, (_, i) => indexField(`f${i}`)) }, 'limit of 20 fields'],
  ])('are refused with the cause (%#)', (change, detail) =>
    expectRefusal({ ...fromResources({ a: { label: 'Aachen' } }), ...change }, 400, detail),
  );

  test('over files fetch nothing for SERVICE or FROM', async () => {
    const withQuery = (query) => fromResources({ a: { label: 'a' } }, [{ ...label, query }]);
    await expectRefusal(
      withQuery(`SELECT * { SERVICE <${other.url}/sparql> { ?s ?p ?label } }`),
      400,
      'is not supported',
    );
    await lookup.index(withQuery(`SELECT * FROM <${other.url}/graph.ttl> { ?s ?p ?label }`));
    expect(await contents()).toEqual({});
  });
});

describe('the request', () => {
  const send = (body, type) =>
    lookup.server.call('POST', '/api/index/run', body, { ...lookup.headers, 'content-type': type });
  const form = 'multipart/form-data; boundary=b';
  const part = (name, content) => `--b\r\nContent-Disposition: form-data; name=${name}\r\n\r\n${content}\r\n`;

  test.each([
    ['indexMode: x', 'text/yaml', 415, 'multipart/form-data'],
    ['', 'multipart/form-data', 400, 'not a whole multipart form'],
    ['', form, 400, 'not a whole multipart form'],
    [part('config', 'cut short'), form, 400, 'not a whole multipart form'],
    [`${part('values', 'urn:x:a')}--b--`, form, 400, 'needs a part named "config"'],
    [`${part('config', 'a: [')}--b--`, form, 400, 'The "config" part is not valid YAML'],
    [`${part('config', 'a: &a [*a]')}--b--`, form, 400, 'aliases'],
    [`${part('x', '').repeat(17)}--b--`, form, 400, 'over 16 parts'],
    [`${part('config', ' '.repeat(2 ** 20))}--b--`, form, 413, '--max-request-bytes'],
  ])('is refused if it is not a small form with a config (%#)', async (body, type, status, detail) => {
    const reply = await send(body, type);
    expect([reply.status, reply.body.detail]).toEqual([status, expect.stringContaining(detail)]);
  });

  test('needs POST and the full key', async () => {
    const { server } = lookup;
    for (const path of ['/api/index/run', '/api/index/clear']) {
      const { status, headers } = await server.call('GET', path, undefined, lookup.headers);
      expect([status, headers.get('allow')]).toEqual([405, 'POST']);
      expect((await new Lookup(server).post(path)).status).toBe(401);
      expect((await new Lookup(server, 'reader').post(path)).status).toBe(403);
    }
    expect(await new Lookup(server, 'reader').post('/api/search/refresh')).toMatchObject({ status: 200, text: '' });
  });
});

describe('a SPARQL endpoint', () => {
  test('is asked once for each field, with its own parameters and user', async () => {
    await lookup.index(fromEndpoint(undefined, `http://me:p%40ss@${allowed.address}/sparql?default-graph-uri=g`));
    expect(await contents()).toEqual({ a: { label: ['Aachen'] }, b: { label: ['Beuel', 'Bonn'] } });
    expect(allowed.seen).toMatchObject([{ method: 'GET', authorization: `Basic ${btoa('me:p@ss')}` }]);
    expect(allowed.seen[0].parameters.get('default-graph-uri')).toBe('g');
  });

  test('gets a long query by POST, after a redirect too', async () => {
    const values = [...Array.from({ length: 200 }, (_, i) => `urn:x:none${i}`), 'urn:x:b'].join();
    await lookup.index(fromEndpoint(undefined, allowed.redirect('/moved', '/sparql')), values);
    expect(Object.keys(await contents())).toEqual(['b']);
    expect(allowed.seen.map(({ method, path }) => `${method} ${path}`)).toEqual(['POST /moved', 'POST /sparql']);
    expect(allowed.seen[1].parameters.get('query')).toContain('{ VALUES ?s { <urn:x:none0> <urn:x:none1> ');
  });

  test('has to be allowed, and so has every host that it is led to', async () => {
    for (const endpoint of [`${other.url}/sparql`, allowed.redirect('/away', `${other.url}/sparql`)]) {
      await expectRefusal(fromEndpoint(undefined, endpoint), 403, '--request-hosts');
    }
    await expectRefusal(fromEndpoint(undefined, scratch.path('shared')), 400, 'not an http or https URL');
    allowed.seen.length = 0;
    await expectRefusal(
      fromEndpoint(`SELECT * { SERVICE <${other.url}> { ?s ?p ?label } }`),
      403,
      /SERVICE.*--request-hosts/,
    );
    await expectRefusal(fromEndpoint(`SELECT * FROM <${other.url}> { ?s ?p ?label }`), 403, /FROM.*--request-hosts/);
    expect(allowed.seen).toEqual([]);
  });

  test('that fails is named, with what it said', async () => {
    allowed.paths.set('/busy', (response) => response.writeHead(503).end('Try later'));
    allowed.paths.set('/broken', (response) => response.write('{"head":', () => response.destroy()));
    const at = (path) => fromEndpoint(undefined, allowed.url + path);
    await expectRefusal(at('/busy'), 503, `${allowed.url}/busy answered 503: Try later`);
    await expectRefusal(at('/none'), 400, 'answered 404: No such thing');
    await expectRefusal(at('/broken'), 503, 'Cannot fetch');
    await expectRefusal(fromEndpoint(undefined, allowed.file('/page', '<html>')), 400, 'not a whole SPARQL result');
    await expectRefusal(
      fromEndpoint(undefined, allowed.file('/large', ' '.repeat(2 ** 20 + 1))),
      413,
      '--max-file-bytes',
    );
  });
});

describe('a Databus collection', () => {
  function fromCollection(files: string[], encode = (query: string) => query) {
    const query = `SELECT ?size ?file { VALUES (?size ?file) { ${files.map((url) => `(1 <${url}>)`).join(' ')} } }`;
    const collectionUri = allowed.file('/me/collections/cities', encode(query));
    return { indexMode: 'INDEX_IN_MEMORY', collectionUri, indexFields: [label] };
  }

  test.each([undefined, encodeURIComponent])('gives the files that its query lists (%#)', async (encode) => {
    const packed = allowed.file('/store/1', gzipSync(triplesOf({ c: { label: 'Celle' } })));
    const files = [allowed.redirect('/c.ttl.gz', packed), allowed.file('/e.nt.bz2', BZIP2), `${allowed.url}/table.csv`];
    await lookup.index(fromCollection(files, encode));
    expect(Object.keys(await contents())).toEqual(['c', 'e', 'f']);
    expect(allowed.seen[0]).toMatchObject({ path: '/me/collections/cities', accept: 'text/sparql' });
  });

  test('is held to the allowed hosts', async () => {
    const foreign = other.file('/a.ttl', '');
    await expectRefusal(fromCollection([foreign]), 403, '--request-hosts');
    await expectRefusal(fromCollection([allowed.redirect('/a.ttl', foreign)]), 403, '--request-hosts');
    await expectRefusal(
      fromCollection([], () => `SELECT * { SERVICE <${other.url}> {} }`),
      403,
      'SERVICE',
    );
    await expectRefusal({ ...fromCollection([]), collectionUri: foreign }, 403, '--request-hosts');
  });
});
