import { afterAll, expect, test } from 'vitest';
import { RdfWorker } from './rdf-worker.js';

const settings = { extractTimeoutMs: 100_000, maxRdfMemoryBytes: 200 * 2 ** 20 };
const worker = new RdfWorker(settings);
afterAll(() => worker.close());

const TEN = '{ 0 1 2 3 4 5 6 7 8 9 }';
const BILLION_ROWS = [...'abcdefghi'].map((name) => `VALUES ?${name} ${TEN}`).join(' ');

function plan(query: string) {
  const indexFields = [{ fieldName: 'b', documentVariable: 'a', query }];
  const config = Buffer.from(JSON.stringify({ indexMode: 'INDEX_IN_MEMORY', dataPath: '.', indexFields }));
  return worker.take('It', 'plan', { config }, { types: new Map(), maxQueryBytes: 1e6, maxRequestBytes: 1e6 }, []);
}

async function expectToWork() {
  const { fields } = await plan(`SELECT * { VALUES ?a ${TEN} BIND(1 AS ?b) }`);
  expect(await worker.take('It', 'select', fields[0])).toEqual({ rows: 10, skipped: 0 });
}

test('a query that swells, or never ends, fails its own run and not the next', async () => {
  const swelling = `SELECT * { ${BILLION_ROWS} BIND("${'x'.repeat(50_000)}" AS ?text) }`;
  await expect(plan(swelling)).rejects.toThrow('--max-rdf-memory-bytes');
  await expectToWork();

  settings.extractTimeoutMs = 200;
  await expect(plan(`SELECT * { ${BILLION_ROWS} FILTER(?a + ?i < 0) }`)).rejects.toThrow('--extract-timeout-ms');
  settings.extractTimeoutMs = 100_000;
  await expectToWork();
});
