import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { afterAll, describe, expect, test } from 'vitest';
import { CLIENT_SETTINGS, flagOf, SERVICE_SETTINGS } from './definitions.js';
import { resolveSettings } from './resolve-settings.js';

const folder = mkdtempSync(join(tmpdir(), 'skerry-settings-'));
const config = join(folder, 'skerry.yaml');
afterAll(() => rmSync(folder, { recursive: true }));

function resolve({ file, flags = {}, env = {} }: { file?: string | Buffer; flags?: object; env?: object }) {
  if (file !== undefined) writeFileSync(config, file);
  const given = file === undefined ? flags : { config, ...flags };
  return resolveSettings(SERVICE_SETTINGS, { flags: { ...given }, env: { ...env }, cwd: '/typed/here' });
}

test('the defaults are the documented limits', async () => {
  expect(await resolve({})).toMatchObject({
    host: '127.0.0.1',
    port: 8123,
    noAuth: false,
    apiKey: undefined,
    maxFileBytes: 256 * 2 ** 20,
    maxRecordBytes: 64 * 2 ** 20,
    maxQueryBytes: 65536,
    maxLimit: 10_000,
    searchTimeoutMs: 10_000,
  });
});

test('a flag beats a variable, which beats the file', async () => {
  const settings = await resolve({
    file: 'port: 1\nmax-limit: 1\nmax-depth: 1\nmax-fields: 1',
    env: { SKERRY_PORT: '2', SKERRY_MAX_LIMIT: '2', SKERRY_MAX_FIELDS: '' },
    flags: { port: '0' },
  });
  expect(settings).toMatchObject({ port: 0, maxLimit: 2, maxDepth: 1, maxFields: 1 });
});

test('a relative path starts where it was written', async () => {
  expect((await resolve({ file: 'data: index' })).data).toBe(join(folder, 'index'));
  expect((await resolve({ flags: { data: 'index' } })).data).toBe('/typed/here/index');
});

describe('a config file', () => {
  const yaml =
    '# café\nport: 9000.0\napiKey: 0123\nno_auth: yes\nmax-record-bytes: 1.5 MB\nallowed-hosts: [a, b]\ndata:\n';
  const json = JSON.stringify(
    { port: 9000, 'api-key': '0123', noAuth: true, maxRecordBytes: 1572864, allowedHosts: ['a', 'b'], data: null },
    null,
    '\t',
  );
  const expected = { port: 9000, apiKey: '0123', noAuth: true, maxRecordBytes: 1572864, allowedHosts: ['a', 'b'] };

  describe.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'latin1'])('in %s', (encoding) => {
    test.each([true, false])('is read, with a mark: %s', async (addBOM) => {
      for (const text of [yaml, json, yaml.replaceAll('\n', '\r\n'), yaml.replaceAll('\n', '\r')]) {
        const settings = await resolve({ file: iconv.encode(text, encoding, { addBOM }) });
        expect(settings).toMatchObject({ ...expected, data: undefined });
      }
    });
  });

  test('may be empty', async () => {
    expect((await resolve({ file: '# nothing yet\n' })).port).toBe(8123);
  });

  test.each([
    ['prot: 1', 'Unknown key "prot"'],
    ['port: many', /"port" in .* must be a whole number from 0 to 65535, not "many"/],
    ['port: {a: 1}', 'must be a plain value'],
    ['api-key: a\napiKey: b', 'set twice'],
    ['api-key:', 'is empty'],
    ['// mine\n{"port": 1}', 'line 1 (a comment starts with #)'],
    ['port:\u00A01\nhost: a', 'no-break space'],
    ['- port', 'must hold keys and values'],
    ['host: a\nport: "1', 'at line 2'],
    [Buffer.from('data: café', 'latin1'), 'is not UTF-8'],
  ])('with %j is refused', async (file, message) => {
    await expect(resolve({ file })).rejects.toThrow(message);
  });

  test('that is missing is named', async () => {
    await expect(resolve({ env: { SKERRY_CONFIG: 'none.yaml' } })).rejects.toThrow(
      'Cannot read the config file /typed/here/none.yaml: no such file or directory.',
    );
  });
});

test('no message repeats a key', async () => {
  for (const sources of [{ flags: { apiKey: 'top secret' } }, { file: 'api-key: "secret' }]) {
    const error = await resolve(sources).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Error);
    expect(error.message).not.toContain('secret');
  }
});

test('the manual has every flag', () => {
  const manual = readFileSync(new URL('../../../../docs/settings.md', import.meta.url), 'utf8');
  const flags = Object.keys({ ...SERVICE_SETTINGS, ...CLIENT_SETTINGS }).map(flagOf);
  expect(flags.filter((flag) => !new RegExp(`\`${flag}[\` ]`).test(manual))).toEqual([]);
});
