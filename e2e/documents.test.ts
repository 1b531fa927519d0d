import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const LINES = { 'content-type': 'application/x-ndjson' };

const scratch = new Scratch();
let server: Server;

beforeAll(async () => {
  server = await Server.start({ flags: ['--max-rejections', '5'] });
});
afterAll(async () => {
  await server?.stop();
  scratch.remove();
});

const write = (index: string, body: unknown, headers?: Record<string, string>) =>
  server.ok('POST', `${index}/documents?wait=true`, body, headers);

describe('an index', () => {
  test('finds a document by a field that it does not store', async () => {
    await server.ok('PUT', 'unstored', { fields: { note: { type: 'text', stored: false } } });
    await write('unstored', '{"id": "a", "note": "wren"}', LINES);
    expect(await server.ids('unstored', 'note:wren')).toEqual(['a']);
    expect(await server.ok('GET', 'unstored/documents/a')).toEqual({ id: 'a' });
  });

  test('is created, extended and listed', async () => {
    await server.ok('PUT', 'shelf', { fields: { title: { type: 'text' } }, shards: 2 });
    await server.ok('PUT', 'shelf', { fields: { year: { type: 'long' } } });
    const expected = { name: 'shelf', fields: { title: { type: 'text' }, year: { type: 'long' } }, shards: 2 };
    expect(await server.ok('GET', 'shelf')).toMatchObject({ ...expected, documents: 0, sequence: 0, pending: 0 });
    expect((await server.call('GET', '/v1/indexes')).body).toContainEqual(await server.ok('GET', 'shelf'));
    expect(await server.ids('shelf', 'anything')).toEqual([]);

    const changed = await server.call('PUT', '/v1/indexes/shelf', { fields: { year: { type: 'text' } } });
    expect(changed.body).toMatchObject({ status: 400, code: 'invalid-schema' });
  });

  test('that is deleted and made again shares nothing with the old one', async () => {
    await write('again', { id: 'old', value: 1 });
    await server.ok('DELETE', 'again');
    expect((await server.call('GET', '/v1/indexes/again/search')).body.code).toBe('index-not-found');
    expect((await server.call('DELETE', '/v1/indexes/again')).status).toBe(404);
    await write('again', { id: 'new', value: 'now text' });
    expect(await server.ids('again', '')).toEqual(['new']);
  });

  test('that is sorted keeps its order, and replaces and deletes a block as a whole', async () => {
    await server.ok('PUT', 'blocks', { fields: { year: { type: 'long' } }, indexSort: ['-year'] });
    expect((await server.ok('GET', 'blocks')).indexSort).toMatchObject([{ field: 'year', reverse: true }]);
    const resorted = await server.call('PUT', '/v1/indexes/blocks', { indexSort: ['year'] });
    expect(resorted.body).toMatchObject({ status: 400, code: 'invalid-schema' });

    const block = (id: string, year: number, ...notes: string[]) => ({
      id,
      year,
      _children: notes.map((note) => ({ note })),
    });
    await write('blocks', [block('old', 1839, 'finch', 'wren'), block('new', 1859, 'pigeon')]);
    expect(await server.ids('blocks', '*:*')).toEqual(['new', 'new', 'old', 'old', 'old']);
    expect(await server.ids('blocks', '*:* -_child:true')).toEqual(['new', 'old']);

    await write('blocks', block('old', 1845, 'tortoise'));
    await server.ok('DELETE', 'blocks/documents/new?wait=true');
    expect(await server.ok('GET', 'blocks/documents/old')).toEqual(block('old', 1845, 'tortoise'));
    const { hits } = await server.ok('POST', 'blocks/search', { query: 'finch pigeon tortoise' });
    expect(hits.map(({ id, document }) => [id, document])).toEqual([['old', { note: 'tortoise' }]]);
    expect((await server.ok('GET', 'blocks')).documents).toBe(2);
  });

  test('that is strict rejects an unknown field', async () => {
    await server.ok('PUT', 'strict', { fields: { a: { type: 'long' } }, strict: true });
    const { accepted, rejected } = await write('strict', [{ a: 1 }, { b: 1 }]);
    expect(accepted).toBe(1);
    expect(rejected).toEqual([{ line: 1, detail: expect.stringContaining('"b"') }]);
  });

  test.each(['../x', '__proto__', 'a b/ü'])('may be named %s, as may an id and a field', async (name) => {
    const index = encodeURIComponent(name);
    const json = JSON.stringify({ id: name, [name]: 'petrel' });
    await write(index, json);
    expect((await server.call('GET', `/v1/indexes/${index}/documents/${index}`)).text).toBe(json);
    const { hits } = await server.ok('POST', `${index}/search`, { query: 'petrel', highlight: [name] });
    expect(Object.entries(hits[0].highlights)).toEqual([[name, ['<mark>petrel</mark>']]]);
  });
});

describe('a document', () => {
  test('comes back as it was sent, with all 64 bits', async () => {
    const json = '{"id":"n","big":9223372036854775807,"price":1.50,"nested":{"a":[null,"é"]}}';
    await write('exact', json);
    expect((await server.call('GET', '/v1/indexes/exact/documents/n')).text).toBe(json);
    expect((await server.call('GET', '/v1/indexes/exact/search?q=big:9223372036854775807')).text).toContain(json);
    expect(await server.ids('exact', 'big:9223372036854775806')).toEqual([]);
    const { text } = await server.call('GET', '/v1/indexes/exact/search?return=big');
    expect(text).toContain('"document":{"big":9223372036854775807}');
  });

  test.each(['a/b/c.txt', '100%25 ?#+;', '/lead//trail/', 'x'.repeat(500)])(
    'is replaced and deleted: %#',
    async (id) => {
      const path = `ids/documents/${encodeURIComponent(id)}`;
      await write('ids', [
        { id, text: 'first' },
        { id, text: 'second' },
      ]);
      expect(await server.ok('GET', path)).toEqual({ id, text: 'second' });
      expect(await server.ids('ids', 'first OR second')).toEqual([id]);
      const unescaped = path.replaceAll('%2F', '/');
      expect(await server.ok('DELETE', `${unescaped}?wait=true`)).toEqual({ sequence: expect.any(Number) });
      expect((await server.call('GET', `/v1/indexes/${path}`)).body.code).toBe('document-not-found');
    },
  );

  test('with no id is given one', async () => {
    await write('unnamed', '{\n  "text": "a"\n}\n{\n  "text": "a"\n}\n');
    expect(new Set(await server.ids('unnamed', 'a')).size).toBe(2);
  });

  test('is seen by a search that names its sequence, with the fields that it brought', async () => {
    for (let round = 0; round < 5; round++) {
      const { sequence } = await server.ok('POST', 'seen/documents', { id: `d${round}`, [`f${round}`]: 'tern' });
      const { total } = await server.ok('POST', 'seen/search', { query: 'tern', count: true, minSequence: sequence });
      expect(total).toBe(round + 1);
    }
  });
});

describe('a bulk write', () => {
  test('rejects bad records by line and keeps the others', async () => {
    const lines = ['{"id":"a","n":1}', '{"id":"b",', '', '{"id":"c","n":"many"}', '[1]', '{"id":"é"}', '{"id":"d"}'];
    const result = await write('mixed', Buffer.from(lines.join('\r\n'), 'latin1'), LINES);
    expect(result.accepted).toBe(2);
    expect(result.rejected).toEqual([
      { line: 2, detail: expect.stringContaining('not valid JSON') },
      { line: 4, detail: expect.stringContaining('"n"') },
      { line: 5, detail: expect.stringContaining('object') },
      { line: 6, detail: expect.stringContaining('UTF-8') },
    ]);
    expect(await server.ids('mixed', '*:*')).toEqual(['a', 'd']);
  });

  test('counts the rejections that it does not list, and creates no index for them', async () => {
    const result = await write('nothing', 'no\n'.repeat(8), LINES);
    expect(result).toMatchObject({ accepted: 0, rejectedOmitted: 3 });
    expect(result.rejected.map(({ line }) => line)).toEqual([1, 2, 3, 4, 5]);
    expect((await server.call('GET', '/v1/indexes/nothing')).status).toBe(404);
  });

  test('of several batches keeps its order, and types a field by its first value', async () => {
    const padding = ' '.repeat(2 ** 20);
    const lines = Array.from({ length: 30 }, (_, at) => `{"id":"d${at % 10}","v":${at ? at : '"text"'}}${padding}`);
    const result = await write('long', gzipSync(lines.join('\n')), { ...LINES, 'content-encoding': 'gzip' });
    expect(result).toMatchObject({ accepted: 30, rejected: [] });
    expect(await server.ok('GET', 'long')).toMatchObject({ documents: 10, fields: { v: { type: 'text' } } });
    expect(await server.ok('GET', 'long/documents/d3')).toEqual({ id: 'd3', v: 23 });
  });

  test('that races others for a new field is accepted only under the type that won', async () => {
    const values = [true, 'word', 7, false, 'other', 8];
    const results = await Promise.all(values.map((v, at) => write('race', { id: `d${at}`, v, [`own${at}`]: 1 })));
    const accepted = results.flatMap((result, at) => (result.accepted ? [`d${at}`] : []));
    expect(accepted.length).toBeGreaterThanOrEqual(2);
    expect((await server.ids('race', '')).sort()).toEqual(accepted);
    expect(await server.ok('GET', 'race/failures')).toEqual([]);
  });
});

describe('skerry import', () => {
  const run = (args: string[], input?: string) =>
    skerry(['import', ...args, '--url', server.url], { cwd: scratch.root, input });

  test('reads a UTF-16 array into an index named after the file', async () => {
    const json = JSON.stringify([{ id: '1', title: 'Émile' }], null, 2).replaceAll('\n', '\r\n');
    scratch.write('novels.json', Buffer.from(`\uFEFF${json}`, 'utf16le'));
    expect(await run(['novels.json'])).toMatchObject({
      code: 0,
      stdout: 'Imported 1 document into the index "novels".\n',
    });
    expect(await server.ids('novels', 'émile')).toEqual(['1']);
  });

  test('names rejected lines, and says so by its exit code', async () => {
    const { code, stderr } = await run(['-', '--index', 'piped'], '{"id":"a"}\n{"id":\n{"id":"b"}\n');
    expect(code).toBe(3);
    expect(stderr).toContain('line 2: ');
    expect(await server.ids('piped', '')).toEqual(['a', 'b']);
  });
});
