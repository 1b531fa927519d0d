import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { findMatches } from './find-matches.js';
import { MAX_MATCHES, resolvePattern } from './pattern.js';

const find = async (bytes, pattern) =>
  findMatches({ name: 'a', bytes: Buffer.from(bytes) }, [await resolvePattern({ pattern })]);

const JAPANESE = 'これは日本語の文章です。#first 全文検索の試験をしています。\n#second';

test.for([
  ['utf-8', '\ufeff😀 é #first ação\r\n#second'],
  ['utf-16le', '\ufeff#first 😀 ação\r\n#second'],
  ['utf-32be', '\ufeff😀 #first ação #second'],
  ['windows-1252', 'coração não #first ação #second'],
  ['shift_jis', JAPANESE],
  ['euc-jp', JAPANESE],
])('offsets count the bytes of a file in %s', async ([encoding, text]) => {
  const offsetOf = (word) => iconv.encode(text.slice(0, text.indexOf(word)), encoding).length;
  expect((await find(iconv.encode(text, encoding), '#(\\w+)')).matches).toMatchObject([
    { key: 'first', offset: offsetOf('#first') },
    { key: 'second', offset: offsetOf('#second') },
  ]);
});

test('a group that took no part is empty, and a match with an empty key is dropped', async () => {
  expect((await find('a b', '(a)|(b)')).matches).toEqual([
    { pattern: 0, key: 'a', offset: 0, match: 'a', captures: ['a', ''] },
  ]);
});

test('a pattern that would backtrack for ever ends', async () => {
  expect((await find(`${'a'.repeat(5000)}!`, '^(a+)+$')).matches).toEqual([]);
});

test('matches beyond the limit are reported', async () => {
  const { matches, truncated } = await find('a'.repeat(MAX_MATCHES + 1), 'a');
  expect([matches.length, truncated]).toEqual([MAX_MATCHES, true]);
});

test('the key is a group that exists', async () => {
  expect(await resolvePattern({ pattern: '(a)(?P<key>b)' })).toMatchObject({ key: 2 });
  expect(await resolvePattern({ pattern: '(a)(?P<name>b)', key: 'name' })).toMatchObject({ key: 2 });
  expect(await resolvePattern({ pattern: '(a)(b)', key: '2' })).toMatchObject({ key: 2 });
  expect(await resolvePattern({ pattern: 'a' })).toMatchObject({ key: 0 });
  await expect(resolvePattern({ pattern: '(a)', key: 2 })).rejects.toThrow('no group 2');
});
