import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readJson, utf8Body } from './request-body.js';

const JSON_TEXT = '{"a": "café 🐦 €"}\r\n';

/** Arrives a byte at a time, so that every mark and character is split. */
function request(bytes: Buffer, headers = {}) {
  return Object.assign(Readable.from([...bytes].map((byte) => Buffer.of(byte))), { headers });
}

const sizedRequest = (bytes: Buffer, headers = {}) =>
  request(bytes, { ...headers, 'content-length': `${bytes.length}` });

describe.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('a body in %s', (encoding) => {
  test.each([true, false])('is read plain and gzipped, with a mark: %s', async (addBOM) => {
    const bytes = iconv.encode(JSON_TEXT, encoding, { addBOM });
    expect(await text(utf8Body(request(bytes)))).toBe(JSON_TEXT);
    expect(await readJson(request(gzipSync(bytes)), 100)).toEqual(JSON.parse(JSON_TEXT));
    expect(await readJson(sizedRequest(bytes), 100)).toEqual(JSON.parse(JSON_TEXT));
  });
});

test('a declared code page is honoured, and an undeclared one is not guessed', async () => {
  const bytes = iconv.encode('"café €"', 'windows-1252');
  expect(await readJson(request(bytes, { 'content-type': 'text/plain; charset=windows-1252' }), 100)).toBe('café €');
  await expect(readJson(request(bytes), 100)).rejects.toThrow('not UTF-8');
});

test('a small body of known length is read in its declared code page too', async () => {
  const plain = sizedRequest(Buffer.from('{"a":"Ã©"}'));
  expect(await readJson(plain, 100)).toEqual({ a: 'Ã©' });
  const declared = sizedRequest(Buffer.from('{"a":"Ã©"}', 'latin1'), { 'content-type': 'text/plain; charset=latin1' });
  expect(await readJson(declared, 100)).toEqual({ a: 'Ã©' });
});

test.each([
  [Buffer.from(`{${' '.repeat(99)}}`), {}, 'too-large'],
  [Buffer.from('{}'), { 'content-encoding': 'br' }, 'unsupported-media-type'],
  [Buffer.from('{}'), { 'content-type': 'text/plain; charset=klingon' }, 'unsupported-media-type'],
  [gzipSync('{}').subarray(0, 12), {}, 'invalid-request'],
  [gzipSync(' '.repeat(101)), {}, 'too-large'],
  [Buffer.from('{'), {}, 'invalid-json'],
])('body %# is refused', async (bytes, headers, code) => {
  await expect(readJson(request(bytes, headers), 100)).rejects.toMatchObject({ code });
  await expect(readJson(sizedRequest(bytes, headers), 100)).rejects.toMatchObject({ code });
});

test('a small body that is cut off is refused, whether before or while it is read', async () => {
  const silent = () => Object.assign(new Readable({ read() {} }), { headers: { 'content-length': '2' } });
  await expect(readJson(silent().destroy(), 100)).rejects.toThrow('closed before the body ended');
  const during = silent();
  const reading = readJson(during, 100);
  during.destroy(new Error('aborted'));
  await expect(reading).rejects.toThrow('closed before the body ended');
});
