import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { skerry } from './testing/command.js';
import { Scratch } from './testing/scratch.js';
import { Server } from './testing/server.js';

const scratch = new Scratch();
let server: Server;
const run = (...words: string[]) => skerry(['import', ...words, '--url', server.url]);

beforeAll(async () => {
  server = await Server.start();
});
afterAll(async () => {
  await server?.stop();
  scratch.remove();
});

test('a gzipped CSV in UTF-16 is read on the threads, and its rejections have their lines', async () => {
  const rows = Array.from({ length: 3000 }, (_, n) => `${n}\t"Zoë\r\nnumber ${n}"\t${n},5\r\n`);
  const csv = `\ufeffID\tName\tPrice\r\n${rows.join('')}x\ty\t1\ttoo many\r\n`;
  const { code, stdout, stderr } = await run(scratch.write('people.csv.gz', gzipSync(Buffer.from(csv, 'utf16le'))));
  expect(stdout).toContain('Imported 3,000 documents into the index "people", and rejected 1');
  expect(stderr).toMatch(/lower case: "name", "price"[^]*line 6002: The row has 4 cells/);
  expect(code).not.toBe(0);
  expect(await server.ids('people', 'price:[7 TO 8] AND zoë')).toEqual(['7']);
});

test('what is ambiguous imports nothing, until an option settles it', async () => {
  const file = scratch.write('bills.csv', 'id,due\na,03/04/2025\n');
  expect(await run(file)).toMatchObject({ code: 1, stderr: expect.stringContaining('--dates dmy or --dates mdy') });
  expect((await server.call('GET', '/v1/indexes/bills')).status).toBe(404);
  expect((await run(file, '--dates', 'mdy')).code).toBe(0);
  expect(await server.ok('GET', 'bills/documents/a')).toEqual({ id: 'a', due: '2025-03-04' });
});

test('a JSON string that looks like a date or a number makes a text field, with a notice', async () => {
  const { notices } = await server.ok('POST', 'typed/documents', { due: '31/01/2024', price: '12', zip: '00123' });
  expect(notices).toEqual([expect.stringMatching(/"due" is text/), expect.stringMatching(/"price" is text/)]);
});
