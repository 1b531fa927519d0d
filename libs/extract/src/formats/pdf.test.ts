import { expect, test } from 'vitest';
import { extracted, outcomeOf, textOf } from '../testing/extract.js';
import { pdfLines, pdfOf, pdfStream } from '../testing/pdf.js';

test('gives text, title and author', async () => {
  const pdf = pdfOf(pdfLines('The \x01rst line', 'and the caf\xe9'), {
    trailer: '/Info 6 0 R',
    objects: ['<</Title<FEFF65E5672C>/Author(Zo\xeb)>>'],
  });
  expect(await extracted(pdf)).toMatchObject({ text: 'The first line\nand the café', title: '日本', author: 'Zoë' });
});

test.for([
  ['the word stands elsewhere', ['some infor-', 'mation on information'], 'some information on information'],
  ['the compound stands elsewhere', ['a well-', 'known well-known one'], 'a well-known well-known one'],
  ['a name follows', ['the anti-', 'Semitic leaflet'], 'the anti-Semitic leaflet'],
  ['nothing decides', ['it is self-', 'evident to all'], 'it is selfevident to all\n\nself-evident'],
] as const)('a line-end hyphen hides no word when %s', async ([, lines, expected]) => {
  expect(await textOf(pdfOf(pdfLines(...lines)))).toBe(expected);
});

test('accents that are drawn apart join their letters', async () => {
  expect(await textOf(pdfOf(pdfLines('G\xa8odel')))).toBe('Gödel');
});

test('a footnote number is set apart from its word, and other digits are not', async () => {
  const content = 'BT /F1 12 Tf 72 720 Td (base64 works) Tj /F1 8 Tf 4 Ts (2) Tj ET';
  expect(await textOf(pdfOf(content))).toBe('base64 works 2');
});

test('reads comments, filled-in fields and attached files', async () => {
  const pdf = pdfOf(pdfLines('body'), {
    page: '/Annots[6 0 R 7 0 R]',
    catalogue: '/Names<</EmbeddedFiles<</Names[(a.txt)<</Type/Filespec/F(a.txt)/EF<</F 8 0 R>>>>]>>>>',
    objects: [
      '<</Subtype/Text/Rect[0 0 9 9]/Contents(a comment)>>',
      '<</Subtype/Widget/Rect[0 0 9 9]/FT/Tx/T(name)/V(an answer)>>',
      pdfStream('an attachment'),
    ],
  });
  expect(await textOf(pdf)).toBe('body\na comment\nan answer\nan attachment');
});

test('says why there is no text', async () => {
  const hash = `<${'ab'.repeat(32)}>`;
  const locked = pdfOf(pdfLines('secret'), {
    trailer: '/Encrypt 6 0 R/ID[<01><01>]',
    objects: [`<</Filter/Standard/V 1/R 2/P -4/O${hash}/U${hash}>>`],
  });
  expect(await outcomeOf(locked)).toMatchObject({ reason: 'encrypted', mediaType: 'application/pdf' });
  expect(await outcomeOf(pdfOf('0 0 9 9 re f'))).toMatchObject({
    reason: 'no-text',
    detail: expect.stringMatching('OCR'),
  });
  expect(await outcomeOf('%PDF-1.4\nnothing more')).toMatchObject({ reason: 'corrupt' });
});
