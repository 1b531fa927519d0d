import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decodeText } from './decode.js';

const WESTERN = 'A comissão aprovou o “orçamento” de março.\nNão há objeções à proposta.';
const POLISH = 'Dzisiaj rano poszliśmy do księgarni, żeby kupić książkę o średniowiecznych zamkach.';
const RUSSIAN = 'Сегодня утром мы пошли в магазин, чтобы купить хлеба и молока.';
const JAPANESE = '今日は図書館へ行って、歴史の本を三冊借りました。';

test.for([
  ['windows-1252', WESTERN],
  ['windows-1252', 'Le cœur du café coûte 3 €.'],
  ['cp850', 'Die Größe der Datei überschreitet den für Anhänge zulässigen Wert.'],
  ['windows-1250', POLISH],
  ['iso-8859-2', POLISH],
  ['windows-1251', RUSSIAN],
  ['koi8-r', RUSSIAN],
  ['iso-8859-7', 'Σήμερα το πρωί πήγαμε στην αγορά για να πάρουμε ψωμί και φρούτα.'],
  ['shift_jis', JAPANESE],
  ['euc-jp', JAPANESE],
  ['gbk', '今天我们去图书馆借了三本关于历史的书，然后回家吃饭。'],
  ['big5', '今天我們去圖書館借了三本關於歷史的書，然後回家吃飯。'],
  ['euc-kr', '오늘 우리는 도서관에 가서 역사에 관한 책을 세 권 빌렸습니다.'],
] as const)('recognises %s', async ([encoding, text]) => {
  expect(await decodeText(iconv.encode(text, encoding))).toBe(text);
});

test.for(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'] as const)(
  'reads %s with and without a mark',
  async (encoding) => {
    for (const text of [WESTERN, RUSSIAN, JAPANESE, 'ファイルを読み込めません', 'ok 🙂 then']) {
      for (const addBOM of [true, false]) expect(await decodeText(iconv.encode(text, encoding, { addBOM }))).toBe(text);
    }
  },
);

test('reads ISO-2022-JP, which is also valid UTF-8', async () => {
  expect(await decodeText(Buffer.from('\x1b$BF|K\\8l\x1b(B text', 'latin1'))).toBe('日本語 text');
});

test('finds the evidence after a long run of ASCII', async () => {
  const text = 'plain line\n'.repeat(30_000) + RUSSIAN;
  expect((await decodeText(iconv.encode(text, 'windows-1251')))?.endsWith(RUSSIAN)).toBe(true);
});

test('keeps UTF-8 that has a line in a code page pasted in', async () => {
  const bytes = Buffer.concat([Buffer.from(WESTERN), Buffer.from(' café', 'latin1')]);
  expect(await decodeText(bytes)).toBe(`${WESTERN} café`);
});

test('believes a declaration only if the bytes allow it', async () => {
  expect(await decodeText(Buffer.from([0xe4, 0xe0]), 'windows-1251')).toBe('да');
  expect(await decodeText(Buffer.from(WESTERN), 'iso-8859-1')).toBe(WESTERN);
  for (const wrong of ['utf-8', 'utf-16', 'no-such-charset', 'hex']) {
    expect(await decodeText(iconv.encode(WESTERN, 'windows-1252'), wrong)).toBe(WESTERN);
  }
});

test('tells binary data from text with a stray control character', async () => {
  const numbers = Buffer.from(Uint32Array.from({ length: 500 }, (_, index) => index * index).buffer);
  expect(await decodeText(numbers)).toBeUndefined();
  expect(await decodeText(Buffer.alloc(4096))).toBeUndefined();
  const log = 'the service started\0and then it stopped again\n';
  expect(await decodeText(Buffer.from(log))).toBe(log);
});

test('any printable text survives UTF-8', async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: 'grapheme', minLength: 1 }), async (text) => {
      expect(await decodeText(Buffer.from(text))).toBe(text);
    }),
  );
});
