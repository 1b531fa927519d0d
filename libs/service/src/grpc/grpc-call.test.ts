import { once } from 'node:events';
import { connect } from 'node:http2';
import { StreamDecoder } from '@grpc/grpc-js/build/src/stream-decoder.js';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AccessPolicy } from '../access-policy.js';
import { Load } from '../load.js';
import { Readiness } from '../readiness.js';
import { GrpcListener } from './grpc-listener.js';
import { GrpcRoutes } from './grpc-routes.js';
import { GrpcServer } from './grpc-server.js';

const EMPTY_MESSAGE = Buffer.alloc(5);
const LONGEST_PREFIX = Buffer.of(0, 0x7f, 0xff, 0xff, 0xff);
const SERVING_BYTES = 7;
const MEGABYTE = 2 ** 20;

test('nothing is kept of what a caller sends while the status waits for it to read', async () => {
  const [host, clientTimeoutMs, log] = ['127.0.0.1', 60_000, pino({ level: 'silent' })];
  const observe = vi.fn();
  const server = new GrpcServer({
    routes: new GrpcRoutes(),
    readiness: new Readiness(),
    policy: new AccessPolicy({ host, apiKey: 'key' }),
    load: new Load({ maxRequests: 10, maxBufferBytes: MEGABYTE }),
    durations: { observe },
    clientTimeoutMs,
    log,
  });
  const listener = new GrpcListener({ certificate: undefined, maxConnections: 10, clientTimeoutMs });
  await listener.open({ host, port: 0 });
  listener.serve(async () => server, log);
  // There is room for the answer, and none for what ends the call.
  const session = connect(`http://${listener.address}`, { settings: { initialWindowSize: SERVING_BYTES } });
  onTestFinished(() => (session.destroy(), listener.drain(0)));
  await once(session, 'localSettings');
  const headers = { ':method': 'POST', ':path': '/grpc.health.v1.Health/Check', 'content-type': 'application/grpc' };
  const call = session.request(headers).on('error', () => {});
  call.write(EMPTY_MESSAGE);
  await expect.poll(() => observe).toHaveBeenCalled();

  const buffered = vi.spyOn(StreamDecoder.prototype, 'write');
  onTestFinished(() => buffered.mockRestore());
  await new Promise((sent) => call.write(Buffer.concat([LONGEST_PREFIX, Buffer.alloc(2 * MEGABYTE)]), sent));
  expect(buffered.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0)).toBeLessThan(MEGABYTE / 4);
});
