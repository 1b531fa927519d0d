import fastify from 'fastify';
import { expect, onTestFinished, test, vi } from 'vitest';
import { sendJsonArray } from './json-array.js';

const ELEMENT = 'x'.repeat(100_000);

async function serve(produce) {
  const app = fastify({ forceCloseConnections: true });
  onTestFinished(() => app.close());
  const onCutShort = vi.fn();
  const ended = vi.fn();
  app.get('/', (_request, reply) => sendJsonArray(reply, produce, onCutShort).finally(ended));
  return { url: await app.listen({ host: '127.0.0.1', port: 0 }), onCutShort, ended };
}

test('a failure gets its own status before the start is sent, and breaks the connection after', async () => {
  let element = 'short';
  const { url, onCutShort } = await serve(async (add) => {
    await add(element);
    throw new Error('Lost.');
  });
  expect((await fetch(url)).status).toBe(500);
  element = ELEMENT;
  await expect(fetch(url).then((response) => response.text())).rejects.toThrow();
  expect(onCutShort).toHaveBeenCalledExactlyOnceWith(new Error('Lost.'));
});

test('an endless list waits for its reader, and ends when the reader leaves', async () => {
  const { url, onCutShort, ended } = await serve(async (add) => {
    for (;;) await add(ELEMENT);
  });
  await (await fetch(url)).body!.cancel();
  await vi.waitFor(() => expect(ended).toHaveBeenCalled(), { timeout: 60_000 });
  expect(onCutShort).not.toHaveBeenCalled();
});
