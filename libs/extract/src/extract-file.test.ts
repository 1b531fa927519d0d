import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { docxOf, extracted, outcomeOf, textOf, wordParagraph, zipOf } from './testing/extract.js';
import { pdfLines, pdfOf } from './testing/pdf.js';

describe('plain text', () => {
  test.for([
    ['line ends', 'a\r\nb\rc\u2028d\fe', 'a\nb\nc\nd\ne'],
    ['decomposed accents', 'cafe\u0301', 'café'],
    ['ligatures', 'e\ufb03cient \ufb02ow', 'efficient flow'],
    ['soft hyphens', 'Donau\u00addampf\u00ad\nschiff', 'Donaudampfschiff'],
    ['colour codes', '\x1b[1;31merror\x1b[0m: disk', 'error: disk'],
    ['words broken over lines', 'a signifi-\r\ncant step', 'a signifi-\ncant step\n\nsignificant'],
  ])('%s do not hide a word', async ([, given, expected]) => {
    expect(await textOf(given)).toBe(expected);
  });

  test('source code stays as written', async () => {
    const code = '<script>let total = width-\n  margin;</script>\n<p>{total}</p>';
    expect(await outcomeOf(code, 'App.svelte')).toEqual({ ok: true, mediaType: 'text/x-svelte', text: code });
  });

  test.for([
    ['---\ntitle: "A: B"\nauthor: Ada\n---\n# Heading', { title: 'A: B', author: 'Ada' }],
    ['```sh\n# a comment\n```\n# The [real](x) `one` ![badge](y)\n', { title: 'The real one' }],
    ['<p align="center">logo</p>\r\n\r\nUnderlined\r\n===\r\n<br>', { title: 'Underlined' }],
  ] as const)('Markdown gives its fields: %j', async ([markdown, fields]) => {
    expect(await extracted(markdown, 'README.MD')).toMatchObject({ mediaType: 'text/markdown', ...fields });
  });

  test.for([
    ['a,b\n17,42\n"x, ""y""\nz",\n,\n', 'a\tb\n17\t42\nx, "y"\nz\n'],
    ['Prices\ntea;1,5\ncoffee;2,5', 'Prices\ntea\t1,5\ncoffee\t2,5\n'],
    ['sep=|\r\na,b|c', 'a,b\tc\n'],
    ['5" nail,"open\nnext,row', '5" nail\t"open\nnext\trow\n'],
  ])('CSV cells are set apart: %j', async ([csv, expected]) => {
    expect(await textOf(csv, 'table.csv')).toBe(expected);
  });
});

describe('the format comes from the content', () => {
  test.for([
    ['report.txt', pdfOf(pdfLines('found')), 'application/pdf'],
    ['report.pdf', Buffer.concat([Buffer.from('junk\n'), pdfOf(pdfLines('found'))]), 'application/pdf'],
    ['letter.doc', '{\\rtf1 found}', 'application/rtf'],
    ['export.xls', '<table><tr><td>found</td></tr></table>', 'text/html'],
    ['page.md', '<!-- saved -->\n<!DOCTYPE html><p>found', 'text/html'],
    ['data', '<list><item>found</item></list>', 'application/xml'],
    ['fake.pdf', 'found', 'text/plain'],
  ] as const)('%s', async ([name, data, mediaType]) => {
    expect(await outcomeOf(data, name)).toEqual({ ok: true, mediaType, text: 'found' });
  });

  test.for(['A PDF starts with %PDF-1.7.', '<ada> hello\n<bob> hi', 'From: Ada\nTo: Bob\nRoom: 4\n\nA memo.'])(
    'text that only resembles a format is text: %j',
    async (text) => {
      expect(await outcomeOf(text)).toEqual({ ok: true, mediaType: 'text/plain', text });
    },
  );
});

describe('failures', () => {
  const docx = docxOf(wordParagraph('word '.repeat(1000)));

  test.for([
    ['an empty file', '', { reason: 'no-text' }],
    ['white space', ' \r\n', { reason: 'no-text' }],
    ['gzip', gzipSync('text'), { reason: 'unsupported', mediaType: 'application/gzip' }],
    ['a zip archive', zipOf({ 'a.txt': 'text' }), { reason: 'unsupported', mediaType: 'application/zip' }],
    ['half a docx', docx.subarray(0, docx.length / 2), { reason: 'corrupt' }],
  ] as const)('%s', async ([, data, failure]) => {
    expect(await outcomeOf(data)).toMatchObject({ ok: false, ...failure });
  });

  test('limits are named', async () => {
    expect(await outcomeOf('12345', 'a', { maxFileBytes: 5 })).toMatchObject({ ok: true });
    expect(await outcomeOf('123456', 'a', { maxFileBytes: 5 })).toMatchObject({
      reason: 'too-large',
      detail: expect.stringContaining('6 bytes, over the limit of 5 bytes'),
    });
    expect(await outcomeOf(docx, 'a', { maxUnpackedBytes: 4000 })).toMatchObject({
      reason: 'too-large',
      detail: expect.stringContaining('unpacks to over 4000 bytes'),
    });
  });

  test.for([1, 2, 3])(
    'a large log with stray zeros is text, with %i bytes of a character in its start',
    async (cut) => {
      const start = 'a\0 line of a log\n'.repeat(5).padEnd(2 ** 20 - cut, 'word ');
      expect(await outcomeOf(`${start}😀`, 'a.log', { maxFileBytes: 5 })).toMatchObject({ reason: 'too-large' });
    },
  );

  test('a large binary file is unsupported, so that nobody raises the limit for it', async () => {
    expect(await outcomeOf(Buffer.alloc(2 << 20), 'a', { maxFileBytes: 5 })).toMatchObject({ reason: 'unsupported' });
  });

  test('damage gives text or a reason, never an exception', async () => {
    const files = [docx, pdfOf(pdfLines('some text')), Buffer.from("{\\rtf1{\\fonttbl{\\f0 A;}}\\u233? t\\'e9}")];
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 8 });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...files), edits, async (file, changes) => {
        const bytes = Buffer.from(file);
        for (const [at, value] of changes) bytes[at % bytes.length] = value;
        const outcome = await outcomeOf(bytes);
        expect(outcome.ok ? outcome.text : outcome.detail).toMatch(/\S/);
      }),
    );
  });
});
