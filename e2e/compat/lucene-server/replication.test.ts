import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { BIG_ENDIAN, LuceneServer, named } from '../../testing/lucene-server.js';

const KEY = 'full-key-of-the-test';
const READ_KEY = 'read-key-of-the-test';
const FLAGS = ['--request-hosts', '127.0.0.1', '--search-timeout-ms', '100000'];
const first = new LuceneServer([...FLAGS, '--api-key', KEY, '--read-key', READ_KEY]);
const second = new LuceneServer([...FLAGS, '--api-key', KEY]);
const keyless = new LuceneServer(FLAGS);
const [primary, replica] = [first.index('shop'), second.index('shop')];
const FIELDS = { id: { type: 'atom', store: true }, body: { type: 'text' } };

beforeAll(async () => {
  await Promise.all([first, second, keyless].map((server) => server.start()));
  first.headers = second.headers = { authorization: `Bearer ${KEY}` };
  for (const index of [primary, replica]) {
    await index.ok('createIndex');
    await index.ok('registerFields', { fields: FIELDS });
    await index.ok('liveSettings', { maxRefreshSec: 1e6, maxSearcherAgeSec: 1e6 });
  }
});
afterAll(() => Promise.all([first, second, keyless].map((server) => server.stop())));

const following = (server, primaryGen = 1) => ({
  mode: 'replica',
  primaryGen,
  primaryAddress: '127.0.0.1',
  primaryPort: server.binaryPort,
});
const add = (id, body = 'wren') => primary.ok('addDocument', { fields: { id, body } });
const publish = async () => (await primary.ok('writeNRTPoint')).version;

async function idsAt(version: number) {
  const request = { queryText: 'wren', retrieveFields: ['id'], searcher: { version }, timeStamp: 0 };
  const [own, copied] = (await Promise.all([primary.search(request), replica.search(request)])).map((answer) => ({
    ...answer,
    diagnostics: {},
  }));
  expect(copied).toEqual(own);
  return own.hits
    .map(({ fields }) => fields.id)
    .sort()
    .join('');
}

describe('a replica', () => {
  it('needs a primary of its generation or later', async () => {
    expect(await replica.refused('startIndex', following(first))).toContain("isn't started");
    expect(await primary.refused('startIndex', { mode: 'primary' })).toContain('startIndex > primaryGen: required');
    await primary.ok('startIndex');
    expect(await primary.refused('writeNRTPoint')).toContain('was not started as a primary');
    expect(await replica.refused('startIndex', following(first))).toContain('was not started as a primary');
    await primary.ok('stopIndex');
    await primary.ok('startIndex', { mode: 'primary', primaryGen: 1 });
    expect(await replica.refused('startIndex', following(first, 2))).toContain('has primaryGen 1');
  });

  it('joins late, catches up, and is read-only', async () => {
    await add('a');
    const { version, didRefresh } = await primary.ok('writeNRTPoint');
    expect([didRefresh, await primary.ok('writeNRTPoint')]).toEqual([true, { version, didRefresh: false }]);
    expect(await replica.ok('startIndex', following(first))).toMatchObject({ numDocs: 1 });
    expect(await idsAt(version)).toBe('a');
    expect(await replica.refused('addDocument', { fields: {} })).toContain('read-only');
    expect(await replica.ok('registerFields', { fields: FIELDS })).toEqual(FIELDS);
  });

  it('has the same view at every version, and waits for one that it lacks', async () => {
    await add('b', 'wren and wren');
    const before = await publish();
    const waiting = replica.count({ searcher: { version: before + 1 } });
    await add('c');
    await add('d');
    const middle = await publish();
    await primary.ok('deleteDocuments', { field: 'id', values: ['a', 'c'] });
    const after = await publish();
    expect([await idsAt(after), await idsAt(middle), await idsAt(before), await waiting]).toEqual([
      'bd',
      'abcd',
      'ab',
      4,
    ]);
  });

  it("gets new fields and the timer's versions", async () => {
    await primary.ok('registerFields', { fields: { size: { type: 'int', store: true } } });
    await primary.ok('liveSettings', { maxRefreshSec: 0.01 });
    const { indexGen } = await primary.ok('addDocument', { fields: { id: 'e', size: 5 } });
    expect(await replica.values('size', { queryText: 'id:e', searcher: { indexGen } })).toEqual([5]);
  });

  it('keeps serving while its primary is away, and follows it through a rollback', async () => {
    await primary.ok('commit');
    await add('lost');
    const version = await publish();
    await idsAt(version);
    await primary.ok('rollback');
    expect(await replica.count({ queryText: 'id:lost' })).toBe(1);
    await primary.ok('startIndex', { mode: 'primary', primaryGen: 2 });
    await add('f');
    expect(await idsAt(await publish())).toBe('bdf');
  });

  it('can take over as the primary', async () => {
    await Promise.all([primary.ok('stopIndex'), replica.ok('stopIndex')]);
    await replica.ok('startIndex', { mode: 'primary', primaryGen: 3 });
    await primary.ok('startIndex', following(second, 3));
    await replica.ok('addDocument', { fields: { id: 'g', body: 'wren', size: 1 } });
    expect(await idsAt((await replica.ok('writeNRTPoint')).version)).toBe('bdfg');
  });
});

describe('keys', () => {
  const statusWith = async (key, command) =>
    (await first.post(command, { indexName: 'shop' }, { authorization: `Bearer ${key}` })).status;

  it('lets the read key only read, and a wrong one do nothing but see the docs', async () => {
    const READS = [
      'analyze',
      'getCommitUserData',
      'help',
      'indexStatus',
      'nearestPoints',
      'search',
      'stats',
      'suggestLookup',
    ];
    for (const command of Object.keys((await first.ok('help'))['Available Handlers'])) {
      const statuses = [await statusWith('wrong', command), (await statusWith(READ_KEY, command)) === 403];
      expect([command, ...statuses]).toEqual([command, 401, !READS.includes(command)]);
    }
    expect([
      await statusWith(READ_KEY, 'search'),
      await statusWith('', 'rollbackIndex'),
      (await fetch(`${first.url}/docs`)).status,
    ]).toEqual([200, 401, 200]);
  });

  it('needs the full key on the binary port', async () => {
    const rows = `${named('bulkCSVAddDocument')},shop\nid\nz\n`;
    const withKey = (server, key, rest = rows) => server.binary(BIG_ENDIAN, named('authorization'), `${key}\n`, rest);
    expect(await second.binary(BIG_ENDIAN, rows)).toEqual({ status: 1, text: expect.stringContaining('needs a key') });
    expect(await withKey(second, 'wrong')).toEqual({ status: 1, text: 'The key is wrong.' });
    expect((await withKey(first, READ_KEY)).text).toContain('for searching only');
    expect((await withKey(second, KEY)).text).toContain('"indexedDocumentCount":1');
    expect((await withKey(second, KEY, `${named('followPrimary')}{"format": 2}\n`)).text).toContain('has format 2');
  });

  it('gives no copy to a replica without the key, and never logs it', async () => {
    const stranger = keyless.index('shop');
    await stranger.ok('createIndex');
    expect(await stranger.refused('startIndex', following(second))).toContain('needs a key');
    for (const { command } of [first, second]) expect(command.stdout + command.stderr).not.toContain('key-of-the-test');
  });

  it('stops on SIGTERM although a replica is connected', async () => {
    expect(await second.kill('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
    expect(await primary.count({ queryText: 'wren' })).toBe(4);
  });
});
