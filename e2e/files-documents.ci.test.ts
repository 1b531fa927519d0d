import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Server } from './testing/server.js';

const folder = new URL('../../shared/documents/', import.meta.url);
const expected = JSON.parse(readFileSync(new URL('expected.json', folder), 'utf8'));
let server: Server;

beforeAll(async () => {
  server = await Server.start({ folders: [fileURLToPath(new URL('files', folder))] });
});
afterAll(() => server?.stop());

const quoted = (text: string) => `"${text.replace(/["\\]/g, '\\$&')}"`;

test('every document is in the index', async () => {
  expect(await server.ok('GET', 'files')).toMatchObject({ documents: expected.length, pending: 0 });
});

test.for(expected)('$file gives its phrases, language and outcome', async ({ file, phrases, language, outcome }) => {
  const failure = (await server.ok('GET', 'files/failures')).find(({ id }) => id === file);
  expect(failure?.reason ?? 'indexed').toBe(outcome);
  expect(await server.ids('files', `name:${quoted(file)}`)).toContain(file);
  if (language) expect(await server.ids('files', `lang:${language}`)).toContain(file);
  for (const phrase of phrases) {
    for (const query of [quoted(phrase), quoted(phrase.normalize('NFD'))]) {
      const { hits } = await server.ok('POST', 'files/search', { query, limit: 100, highlight: ['contents'] });
      expect(hits.find(({ id }) => id === file)?.highlights.contents[0], query).toContain('<mark>');
    }
  }
});
