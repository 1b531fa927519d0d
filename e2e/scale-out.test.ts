import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster } from './testing/cluster.js';
import { GrpcClient } from './testing/grpc-client.js';
import { Server } from './testing/server.js';

const KEY = { authorization: 'Bearer shared' };
const WORDS = ['finch', 'finches', 'pinch', 'beagle', 'island', 'tortoise', 'origin'];
const COUNT = 120;

const documentOf = (n: number) => ({
  id: `d${n}`,
  n,
  island: WORDS[n % 5],
  body: Array.from({ length: 1 + (n % 9) }, (_, at) => WORDS[(n + at * at * (n % 4)) % WORDS.length]).join(' '),
});

describe.runIf(Cluster.isPossible)('searchers that hold some of the shards', () => {
  const cluster = new Cluster({ SKERRY_API_KEY: 'shared', SKERRY_SEARCH_THREADS: '1', SKERRY_INDEX_THREADS: '1' });
  /** Writes, and gives the answers of a searcher that has every shard. */
  let whole: Server;
  /** Holds shard 0, and is the one that is asked. */
  let front: Server;
  let holdsOne: Server;
  let holdsOneAndTwo: Server;
  let minSequence: number;

  const search = (server: Server, request: object) =>
    server.call('POST', '/v1/indexes/birds/search', { minSequence, ...request }, KEY);

  async function expectWholeAnswer(request: object, asked = front) {
    const { body } = await search(asked, { count: true, ...request });
    expect(body.hits, body.detail).not.toHaveLength(0);
    const expected = await search(whole, { count: true, ...request, generation: body.generation });
    expect(body).toEqual({ ...expected.body, tookMs: body.tookMs });
    return body;
  }

  beforeAll(async () => {
    [whole, holdsOne, holdsOneAndTwo] = await Promise.all([
      Server.start({ env: cluster.env }),
      cluster.start('searcher', { flags: ['--shards', '4/3'] }),
      cluster.start('searcher', { flags: ['--shards', '1-2'] }),
    ]);
    const peers = [holdsOne.grpc.replace('127.0.0.1', 'localhost'), holdsOneAndTwo.grpc];
    front = await cluster.start('searcher', { flags: ['--shards', '0', '--peers', peers.join()] });

    await whole.ok('PUT', 'birds', { shards: 3, fields: { island: { type: 'keyword' } } }, KEY);
    for (const first of [0, COUNT / 2]) {
      const documents = Array.from({ length: COUNT / 2 }, (_, n) => documentOf(first + n));
      await whole.ok('POST', 'birds/documents', documents, KEY);
    }
    minSequence = (await whole.ok('DELETE', 'birds/documents/d7?wait=true', undefined, KEY)).sequence;
  });
  afterAll(async () => {
    await whole?.stop('SIGKILL');
    await cluster.stop();
  });

  test.each([
    { query: 'finch island', highlight: true, explain: true },
    { query: 'finch~1 -beagle', limit: 100 },
    { query: '"finch finches" tort*', filter: 'n:[10 TO 90]' },
    { limit: COUNT },
    {
      query: 'finch',
      sort: ['island', '-n'],
      facets: { island: { limit: 2 } },
      drillDown: [{ field: 'island', value: 'pinch' }],
    },
    { query: { type: 'join', query: 'n:[0 TO 1] AND finch~1', from: 'island', to: 'island' } },
  ])('answer %j as one that holds them all', (request) => expectWholeAnswer(request));

  test.each([
    ['search', { query: 'finch', group: { field: 'island', hitLimit: 3, countGroups: true } }, 'groups'],
    ['suggest', { text: 'fin' }, 'suggestions'],
  ])('%s %j as one that holds them all', async (route, request, key) => {
    const ask = (server: Server) => server.ok('POST', `birds/${route}`, { minSequence, ...request }, KEY);
    const found = (await ask(front))[key];
    expect(found.length).toBeGreaterThan(1);
    expect(found).toEqual((await ask(whole))[key]);
  });

  test('go on from a cursor at its generation, after a later write', async () => {
    const { cursor, generation } = await expectWholeAnswer({ query: 'finch' });
    minSequence = (await whole.ok('POST', 'birds/documents?wait=true', documentOf(0), KEY)).sequence;
    expect((await expectWholeAnswer({ query: 'finch', cursor })).generation).toBe(generation);
  });

  test('find a document in any shard', async () => {
    for (let n = 0; n < 12; n++) {
      const { status, body } = await front.call('GET', `/v1/indexes/birds/documents/d${n}`, undefined, KEY);
      if (n === 7) expect(status).toBe(404);
      else expect(body).toEqual(documentOf(n));
    }
  });

  test('export the whole index', async () => {
    const client = new GrpcClient(front.grpc, 'skerry.v1.SearchService', 'shared');
    const messages = await client.read('Export', { index: 'birds', minSequence }).toArray();
    client.stub.close();
    const { hits } = (await search(whole, { limit: COUNT, generation: messages[0].generation })).body;
    expect(messages.map(({ hit }) => hit.id)).toEqual(hits.map(({ id }) => id));
  });

  test('name the shards that they lack when they have no peers', async () => {
    expect((await search(holdsOne, {})).body).toMatchObject({
      status: 503,
      code: 'shard-unavailable',
      detail: expect.stringMatching(/shards 0, 2 of the index "birds".*--peers/),
    });
  });

  test('turn to another replica when a peer hangs, and return to it later', async () => {
    const peers = `--peers=${holdsOne.grpc},${holdsOneAndTwo.grpc}`;
    const hasty = await cluster.start('searcher', {
      flags: ['--shards=0', peers, '--peer-timeout-ms=3000', '--poll-ms=500'],
    });
    const peersUp = () => hasty.metric('peers', 'state="up"', KEY);
    await expect.poll(peersUp).toBe(2);
    holdsOne.command.child.kill('SIGSTOP');
    // Which replica is asked first is left to chance.
    while ((await peersUp()) === 2) await expectWholeAnswer({ query: 'finch' }, hasty);
    holdsOne.command.child.kill('SIGCONT');
    await expect.poll(peersUp).toBe(2);
  });

  test('name a shard whose last replica has died, or leave it out if that is allowed', async () => {
    await holdsOneAndTwo.stop('SIGKILL');
    const { status, body } = await search(front, {});
    expect([status, body.detail]).toEqual([503, expect.stringContaining('for shard 2 of the index "birds"')]);

    const partial = (await search(front, { allowPartial: true, count: true })).body;
    const lost = (await search(holdsOne, { allowPartial: true, count: true })).body;
    expect(partial).toMatchObject({ missingShards: [2], totalExact: false });
    expect(partial.cursor).toBeUndefined();
    expect(lost.missingShards).toEqual([0, 2]);
    expect(partial.total).toBeGreaterThan(lost.total);
    expect(partial.total).toBeLessThan(COUNT - 1);
  });
});
