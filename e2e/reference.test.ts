import { RequestMethod } from '@nestjs/common';
import { Validator } from '@seriousme/openapi-schema-validator';
import { IndexerModule } from '@skerry/indexer';
import { IngestModule } from '@skerry/ingest';
import { SearcherModule } from '@skerry/searcher';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { z } from 'zod';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const keyed = (key: string) => ({ authorization: `Bearer ${key}` });
const scratch = new Scratch();
let server: Server;
let api;
let operations;

beforeAll(async () => {
  scratch.write('folder/note.txt', 'Search for order AB-12.');
  scratch.write('folder/broken.pdf', '%PDF-1.4 and no more');
  const flags = ['--api-key', 'full', '--read-key', 'read', '--pattern', '([A-Z]+-\\d+)'];
  server = await Server.start({ folders: [scratch.path('folder')], flags });
  api = (await server.call('GET', '/openapi.json')).body;
  operations = Object.entries(api.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
});
afterAll(async () => {
  await server.stop();
  scratch.remove();
});

/** What Nest registers for a module and those that it imports. */
function routesOf(module): string[] {
  const listed = (key) => [...(module[key] ?? []), ...(Reflect.getMetadata(key, module.module ?? module) ?? [])];
  const own = listed('controllers').flatMap((controller) =>
    Object.values(Object.getOwnPropertyDescriptors(controller.prototype))
      .filter(({ value }) => value && Reflect.hasMetadata('method', value))
      .map(({ value }) => {
        const parts = [controller, value].flatMap((each) => Reflect.getMetadata('path', each).split('/'));
        const path = parts.filter(Boolean).map((part) => part.replace(/^:(.*)/, '{$1}').replace('*', '{id}'));
        return `${RequestMethod[Reflect.getMetadata('method', value)]} /${path.join('/')}`;
      }),
  );
  return [...own, ...listed('imports').flatMap(routesOf)];
}

/** The document's schemas allow keys that they do not name. Here such a key is one that was forgotten. */
function checker(schema) {
  const closed = JSON.stringify({ ...schema, $defs: api.components.schemas }, (_key, value) =>
    value?.type === 'object' && value.properties ? { ...value, additionalProperties: false } : value,
  );
  return z.fromJSONSchema(JSON.parse(closed.replaceAll('#/components/schemas/', '#/$defs/')));
}

test('it is valid OpenAPI', async () => {
  expect(await new Validator().validate(structuredClone(api))).toEqual({ valid: true });
});

test('it has exactly the routes that the services register below /v1', () => {
  const below = (routes: string[]) => new Set(routes.filter((route) => route.includes(' /v1/')));
  const registered = [IngestModule, IndexerModule, SearcherModule].flatMap(routesOf);
  expect(below(operations.map(({ method, path }) => `${method} ${path}`))).toEqual(below(registered));
});

test('each route asks for the key that it says', async () => {
  for (const { method, path, security } of operations) {
    const statusWith = async (headers) => (await server.call(method, path, undefined, headers)).status;
    const isOpen = { public: (await statusWith({})) !== 401, read: (await statusWith(keyed('read'))) !== 403 };
    const isPublic = security.length === 0;
    expect(isOpen, path).toEqual({ public: isPublic, read: isPublic || security.some(({ readKey }) => readKey) });
  }
});

test("every operation's example is taken, and real answers fit their schemas", async () => {
  const fields = { author: { type: 'keyword' } };
  const family = { id: 'malay', author: 'Wallace', title: 'Search', year: 1869, _children: [{ title: 'Birds' }] };
  const rich = {
    query: 'search origin',
    sort: ['author', 'age', '_score'],
    virtualFields: { age: '1900 - year', infinite: 'year / 0' },
    facets: { author: { countLabels: true } },
    highlight: [{ field: 'title', offsets: true }],
    explain: true,
    limit: 1,
  };
  const steps = [
    ['defineIndex'],
    ['defineIndex', { body: { fields } }],
    ['upsertDocuments'],
    ['upsertDocuments', { body: [family, { id: '' }], parameters: 'wait=true' }],
    ['createSnapshot'],
    ...['getIndex', 'listIndexes', 'getDocument', 'search', 'suggest', 'analyze', 'merge'].map((id) => [id]),
    ['search', { body: rich }],
    ['search', { body: { group: { field: 'author', countGroups: true } } }],
    ['search', { body: { query: { type: 'toParent', query: 'birds' }, children: {} } }],
    ['search', { body: { query: '(' }, status: 400 }],
    ['searchByUrl', { parameters: 'q=origin&facets=author,year&highlight=true&syntax=simple' }],
    ['suggestByUrl', { parameters: 'q=sea&type=values&field=title' }],
    ['findMatches', { index: 'files', parameters: 'key=AB-12' }],
    ['listFailures', { index: 'files' }],
    ['forgetFolder', { status: 400 }],
    ...['deleteDocument', 'deleteByQuery', 'releaseSnapshot', 'deleteIndex', 'listFolders'].map((id) => [id]),
    ...['listJobs', 'retryJobs', 'health', 'readiness', 'metrics'].map((id) => [id]),
  ];
  expect(new Set(steps.map(([id]) => id))).toEqual(new Set(operations.map(({ operationId }) => operationId)));

  for (const [id, { index = 'books', parameters = '', status = 200, ...given } = {}] of steps) {
    const { method, path, requestBody, responses, ...operation } = operations.find((each) => each.operationId === id);
    const { schema, example } = requestBody?.content['application/json'] ?? {};
    const body = given.body ?? example;
    if (schema) expect(checker(schema).safeParse(body).error, id).toBeUndefined();
    const described = operation.parameters.map(({ name }) => name);
    expect(described).toEqual(expect.arrayContaining([...new URLSearchParams(parameters).keys()]));

    const filled = path.replace('{index}', index).replace(/\{\w+\}/, 'origin');
    const reply = await server.call(method, `${filled}?${parameters}`, body, keyed('full'));
    expect(reply.status, `${id}: ${reply.text}`).toBe(status);
    const { content } = status === 200 ? responses[200] : api.components.responses.Problem;
    const promised = content[reply.headers.get('content-type').split(';')[0]].schema;
    expect(checker(promised).safeParse(reply.body ?? reply.text).error, id).toBeUndefined();
  }
});

test('/docs shows every operation, has no dead link, and loads nothing from elsewhere', async () => {
  const { text, headers } = await server.call('GET', '/docs');
  expect(headers.get('content-security-policy')).toContain("default-src 'none'");
  for (const { operationId } of operations) expect(text).toContain(`<section id="${operationId}">`);
  const links = new Set([...text.matchAll(/ (?:href|src)="(?!data:)(.*?)"/g)].map(([, link]) => link));
  expect(links).toContain('docs/try-it.js');
  for (const link of links) {
    if (link.startsWith('#')) expect(text).toContain(` id="${link.slice(1)}"`);
    else expect((await server.call('GET', `/${link}`)).status, link).toBe(200);
  }
});
