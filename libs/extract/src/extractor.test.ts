import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Extractor } from './extractor.js';
import { pdfLines, pdfOf } from './testing/pdf.js';

const folder = mkdtempSync(join(tmpdir(), 'skerry-extract-'));
const extractor = new Extractor({ processes: 2 });
afterAll(async () => {
  await extractor.close();
  rmSync(folder, { recursive: true });
});

test('each of many files gets its own text', async () => {
  const texts = Array.from({ length: 200 }, (_, index) => `file ${index}`);
  const results = await Promise.all(texts.map((text) => extractor.extract({ name: 'a', bytes: Buffer.from(text) })));
  expect(results).toEqual(texts.map((text) => ({ ok: true, mediaType: 'text/plain', text })));
});

test('files that share a request each get their own text, failure and language, in order', async () => {
  const texts = [
    ['de', 'Der Ausschuss hat beschlossen, den Haushalt vor dem Sommer vorzulegen.'],
    [undefined, ''],
    // Takes more than a turn, so that the rest need another request.
    [undefined, 'é\n'.repeat(100_000)],
    ['en', 'The committee agreed that the budget should be published before the summer.'],
  ];
  const files = texts.map(([, text]) => ({ name: 'a', bytes: Buffer.from(text) }));
  const results = await extractor.extractAll(files, { language: true });
  expect(results.map(({ lang, text = '' }) => [lang, text.length])).toEqual(
    texts.map(([lang, text]) => [lang, text.length]),
  );
  expect(results[1]).toMatchObject({ reason: 'no-text' });
});

test('of files that share a request, only the one that stops the process is blamed', async () => {
  const limited = new Extractor({ processes: 1, maxMemoryBytes: 150 << 20, maxFileBytes: 1 << 30 });
  const path = join(folder, 'huge.txt');
  writeFileSync(path, 'text '.repeat(250_000));
  truncateSync(path, 500 << 20);
  const results = await limited.extractAll([
    { name: 'a', path },
    { name: 'b', bytes: Buffer.from('finch') },
  ]);
  await limited.close();
  expect(results).toMatchObject([{ detail: expect.stringContaining('150 MB of memory') }, { text: 'finch' }]);
});

test('reads the whole of a large file by its path', async () => {
  const path = join(folder, '100% #1\n.txt');
  const text = 'é line\n'.repeat(300_000);
  writeFileSync(path, text.normalize('NFD').replaceAll('\n', '\r\n'));
  const result = await extractor.extract({ name: 'a', path });
  expect(result.ok && result.text === text).toBe(true);
});

test.runIf(process.platform === 'linux')('reads a file whose name is not UTF-8', async () => {
  const path = Buffer.concat([Buffer.from(join(folder, 'caf')), Buffer.from([0xe9])]);
  writeFileSync(path, 'text');
  expect(await extractor.extract({ name: 'a', path })).toMatchObject({ text: 'text' });
});

test('a missing file, a folder and a pipe are unreadable', async () => {
  execFileSync('mkfifo', [join(folder, 'pipe')]);
  const extract = (name: string) => extractor.extract({ name, path: join(folder, name) });
  expect(await extract('gone')).toMatchObject({ reason: 'unreadable', code: 'ENOENT' });
  for (const name of ['.', 'pipe']) expect(await extract(name)).toMatchObject({ reason: 'unreadable' });
});

test('gives the language only when asked', async () => {
  const file = {
    name: 'a',
    bytes: Buffer.from('Der Ausschuss hat beschlossen, den Haushalt vor dem Sommer vorzulegen.'),
  };
  expect(await extractor.extract(file)).not.toHaveProperty('lang');
  expect(await extractor.extract(file, { language: true })).toMatchObject({ lang: 'de' });
});

test.for([
  [{ timeoutMs: 1 }, 'timeout', '0.001 s'],
  [{ maxMemoryBytes: 32 << 20 }, 'too-large', '32 MB of memory'],
] as const)('%j gives a failure that names the limit', async ([options, reason, limit]) => {
  const limited = new Extractor(options);
  const result = await limited.extract({ name: 'a', bytes: pdfOf(pdfLines(...Array(50_000).fill('a line of text'))) });
  await limited.close();
  expect(result).toEqual({ ok: false, reason, detail: expect.stringContaining(limit) });
});

test('a program that never closes it still gets its result, and ends', () => {
  const script = `import { Extractor } from '${new URL('../dist/index.js', import.meta.url)}';
    const extractor = new Extractor({ idleMs: 1e9 });
    for (const text of ['one', 'two']) console.log((await extractor.extract({ name: 'a', bytes: Buffer.from(text) })).text);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { timeout: 60_000 });
  expect(output.toString()).toBe('one\ntwo\n');
});

test('refuses a limit that is not a positive number', () => {
  expect(() => new Extractor({ timeoutMs: NaN })).toThrow('timeoutMs must be a number above 0, not NaN');
});
