import { once } from 'node:events';
import { request } from 'node:http';
import { buffer, json } from 'node:stream/consumers';
import Fastify from 'fastify';
import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { AccessPolicy } from '../access-policy.js';
import { Listener } from './listener.js';
import { ProblemFilter } from './problem.filter.js';
import { receivedBody } from './request-body.js';
import { guardRequests } from './request-hooks.js';

const MB = 2 ** 20;

/** A server with two places, and one route that reads a stream and then waits for `store`. */
async function serving(clientTimeoutMs: number, store = async () => {}) {
  const limits = { maxQueryBytes: 100, maxConnections: 10, maxRequests: 2, maxBufferBytes: 8 * MB, clientTimeoutMs };
  const settings = { host: '127.0.0.1', port: 0, ...limits };
  const listener = await Listener.open(settings, { grpc: false });
  onTestFinished(() => listener.drain(0));
  const problems = new ProblemFilter(pino({ level: 'silent' }));
  const fastify = Fastify().setErrorHandler((error, request, reply) => problems.answer(error, request, reply));
  fastify.addContentTypeParser('*', (_request, _body, done) => done(null));
  guardRequests(fastify, new AccessPolicy(settings), problems);
  fastify.post('/', async ({ raw }) => (await buffer(receivedBody(raw)), await store(raw), {}));
  await fastify.ready();
  listener.serve(fastify.routing, () => {});
  return { load: listener.load, post: () => request(listener.url, { method: 'POST' }).on('error', () => {}) };
}

test('a write keeps its place and its bytes until the store has answered, though its client has left', async () => {
  let waiting;
  const { load, post } = await serving(60_000, (raw) => new Promise((answer) => (waiting = { raw, answer })));
  const client = post().end(Buffer.alloc(MB));
  await expect.poll(() => waiting).toBeDefined();
  client.destroy();
  await once(waiting.raw.socket, 'close');
  await new Promise(setImmediate);
  expect([load.requests.taken, load.heldBytes > MB / 2]).toEqual([1, true]);
  waiting.answer();
  await expect.poll(() => [load.requests.taken, load.heldBytes]).toEqual([0, 0]);
});

test('slow streams get half of the places, and give them back', async () => {
  const { load, post } = await serving(400);
  const clients = [post(), post()];
  const answers = clients.map((client) => once(client, 'response').then(([answer]) => ({ client, answer })));
  const trickle = setInterval(() => clients.forEach((client) => client.write(' ')), 20);
  onTestFinished(() => clearInterval(trickle));
  const refused = await Promise.race(answers);
  clearInterval(trickle);
  const spared = 1 - clients.indexOf(refused.client);
  clients[spared].end();
  expect(await json(refused.answer)).toMatchObject({ status: 408, detail: expect.stringContaining('--max-requests') });
  expect((await answers[spared]).answer.statusCode).toBe(200);
  await expect.poll(() => [load.requests.taken, load.slowStreams.taken]).toEqual([0, 0]);
});
