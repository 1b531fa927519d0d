import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { refusal } from '../testing/s3-proxy.js';
import { S3Store } from './s3-store.js';

/** Creates a key on which a rival's put stays in flight for so long, and then wins. */
async function createAgainstRival(rivalMs: number): Promise<boolean> {
  let waitedMs = 0;
  const wait = async (ms: number) => void (waitedMs += ms);
  const server = createServer((request, response) => {
    const { status, body } =
      waitedMs < rivalMs ? refusal(409, 'ConditionalRequestConflict') : refusal(412, 'PreconditionFailed');
    request.resume().on('end', () => response.writeHead(status, { connection: 'close' }).end(body));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const options = { endpoint, region: 'none', credentials: { accessKeyId: 'key', secretAccessKey: 'secret' } };
  const store = await S3Store.open('s3://bucket', options, { mustExist: true, wait });
  return store.create('k', [Buffer.from('bytes')]);
}

test("a put outlasts a rival's that takes seconds, but not one that never ends", async () => {
  expect(await createAgainstRival(5000)).toBe(false);
  await expect(createAgainstRival(Infinity)).rejects.toMatchObject({ code: 'unavailable' });
});
