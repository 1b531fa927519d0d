import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { Server } from './testing/server.js';

test('each example in docs/search-api.md gives the answer that it shows', async () => {
  const manual = readFileSync(new URL('../docs/search-api.md', import.meta.url), 'utf8');
  const examples = [...manual.matchAll(/```http\n(\w+) (\S+)\n([^→`]*)(?:→([^`]*))?```/g)];
  expect(examples).toHaveLength(manual.split('```http').length - 1);

  const server = await Server.start();
  onTestFinished(async () => void (await server.stop()));
  for (const [example, method, path, body, answer = '{}'] of examples) {
    const reply = await server.call(method, path, body || undefined);
    expect({ status: reply.status, body: reply.body }, example).toMatchObject({
      status: 200,
      body: JSON.parse(answer),
    });
  }
});
