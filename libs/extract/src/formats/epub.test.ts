import { expect, test } from 'vitest';
import { extracted, outcomeOf, zipOf } from '../testing/extract.js';

function bookEncrypting(path: string): Uint8Array {
  return zipOf({
    mimetype: 'application/epub+zip',
    'META-INF/container.xml': '<container><rootfile full-path="book/package.opf"/></container>',
    'META-INF/encryption.xml': `<encryption><enc:CipherReference URI="${path}"/></encryption>`,
    'book/package.opf': `<package><dc:title>Tales</dc:title><dc:creator>Ada</dc:creator><dc:creator>Bob</dc:creator>
      <item id="a" href="a.xhtml" media-type="application/xhtml+xml"/>
      <item id="b" href="../the%20start.xhtml" media-type="application/xhtml+xml"/>
      <itemref idref="b"/><itemref idref="a"/></package>`,
    'book/a.xhtml': '<html><head><title/></head><p>second</p></html>',
    'the start.xhtml': '<html><p>first</p></html>',
  });
}

test('gives chapters in reading order, although its fonts are scrambled', async () => {
  const expected = { text: 'first\nsecond', title: 'Tales', author: 'Ada, Bob' };
  expect(await extracted(bookEncrypting('book/font.otf'))).toMatchObject(expected);
});

test('a copy-protected book is encrypted', async () => {
  expect(await outcomeOf(bookEncrypting('book/a.xhtml'))).toMatchObject({ reason: 'encrypted' });
});
