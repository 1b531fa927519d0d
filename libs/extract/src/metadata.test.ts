import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { parseMetadata } from './metadata.js';

const PROPERTIES = [
  '# a comment',
  '! another',
  'author = first',
  'author=José Saramago',
  'title: Memorial do \\',
  '   Convento',
  'year -18941124',
  'a\\ key\\:=\\u00e9\\t\\n',
  '__proto__=only text',
  'empty',
];

test.for([
  ['utf-8', '\n', false],
  ['utf-8', '\r\n', true],
  ['utf-16le', '\r\n', true],
  ['windows-1252', '\r', false],
] as const)('reads properties in %s with %j', async ([encoding, lineEnd, addBOM]) => {
  expect([...(await parseMetadata(iconv.encode(PROPERTIES.join(lineEnd), encoding, { addBOM })))]).toEqual([
    ['author', 'José Saramago'],
    ['title', 'Memorial do Convento'],
    ['year', '-18941124'],
    ['a key:', 'é\t\n'],
    ['__proto__', 'only text'],
    ['empty', ''],
  ]);
});

test('an empty file has no entries, and a binary one is refused', async () => {
  expect((await parseMetadata(new Uint8Array())).size).toBe(0);
  await expect(parseMetadata(new Uint8Array(100))).rejects.toThrow('not text');
});
