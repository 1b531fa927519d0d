// How long a client may keep one of the places of `--max-requests`.
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { answerOf, BIG_ENDIAN, LuceneServer, named } from '../../testing/lucene-server.js';
import { RawClient } from '../../testing/raw-client.js';

async function start(...flags: string[]): Promise<LuceneServer> {
  const server = await new LuceneServer(flags).start();
  onTestFinished(() => server.stop());
  return server;
}

function trickle(socket: Socket): void {
  const timer = setInterval(() => socket.write(' '), 20);
  socket.on('error', () => {}).once('close', () => clearInterval(timer));
}

test('a command that is no upload has to arrive in time, however it trickles', async () => {
  const server = await start('--client-timeout-ms=2000');
  const client = new RawClient(server.url).request('POST', '/search', '{', 1_000_000);
  trickle(client.socket);
  expect(await client.read(/--client-timeout-ms/)).toMatch(/^HTTP\/1.1 408/);
});

test('a stream that trickles to the binary port is cut off when slow streams have their share', async () => {
  const server = await start('--max-requests=1', '--client-timeout-ms=2000');
  await server.indexWith('main', { body: { type: 'text' } });
  const socket = server.connect();
  socket.write(Buffer.concat([BIG_ENDIAN, Buffer.from(`${named('bulkCSVAddDocument')},main\nbody\n`)]));
  trickle(socket);
  expect(await answerOf(socket)).toEqual({ status: 1, text: expect.stringContaining('--client-timeout-ms') });
  expect((await server.csv('main', 'body\nwren\n')).status).toBe(0);
});

test('a command keeps its place until it has ended, although its client has left', async () => {
  const silentPrimary = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void silentPrimary.close());
  await once(silentPrimary, 'listening');
  const server = await start('--max-requests=1', '--client-timeout-ms=3600000', '--request-hosts=127.0.0.1');
  await server.index('main').ok('createIndex');

  const primary = { primaryGen: 0, primaryAddress: '127.0.0.1', primaryPort: silentPrimary.address().port };
  const body = JSON.stringify({ indexName: 'main', mode: 'replica', ...primary });
  const client = new RawClient(server.url).request('POST', '/startIndex', body);
  const [call] = await once(silentPrimary, 'connection');
  client.socket.end();
  await client.closed;
  const status = async () => (await server.post('help', {})).status;
  expect(await status()).toBe(429);
  call.destroy();
  await expect.poll(status).toBe(200);
});
