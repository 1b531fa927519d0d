import { expect, test } from 'vitest';
import { compoundFileOf, uint32s } from '../testing/compound-file.js';
import { outcomeOf, textOf } from '../testing/extract.js';

const [NARROW_AT, WIDE_AT, PAGE_AT] = [1024, 1536, 2048];

/** A Word 97 file of a one-byte piece and a two-byte piece, with the first `deleted` characters struck out. */
function docOf(narrow: string, wide: string, { deleted = 0, flags = 0, version = 0xc1 } = {}): Buffer {
  const main = Buffer.alloc(PAGE_AT + 512);
  main.writeUInt16LE(version, 0x02);
  main.writeUInt16LE(flags, 0x0a);
  main.set(uint32s(NARROW_AT, NARROW_AT + narrow.length), 0x18);
  main.write(narrow, NARROW_AT, 'latin1');
  main.write(wide, WIDE_AT, 'utf16le');

  main.set([...uint32s(NARROW_AT, NARROW_AT + deleted), 100], PAGE_AT);
  const boldThenDeleted = [6, 0x35, 0x08, 1, 0x00, 0x08, 1];
  main.set(boldThenDeleted, PAGE_AT + 200);
  main[PAGE_AT + 511] = 1;

  const pages = uint32s(NARROW_AT, PAGE_AT, PAGE_AT / 512);
  const descriptor = (place: number): Buffer => Buffer.from([0, 0, ...uint32s(place), 0, 0]);
  const pieces = Buffer.concat([
    Buffer.from([2]),
    uint32s(28, 0, narrow.length, narrow.length + wide.length),
    descriptor(0x4000_0000 + 2 * NARROW_AT),
    descriptor(WIDE_AT),
  ]);
  main.set(uint32s(0, pages.length), 0xfa);
  main.set(uint32s(pages.length, pieces.length), 0x1a2);
  return compoundFileOf({ WordDocument: main, '0Table': Buffer.concat([pages, pieces]) });
}

test('joins pieces of both widths, and reads hyphens and cells', async () => {
  expect(await textOf(docOf('c\x9cur hy\x1fphen e\x1email\r', 'да\x07нет'))).toBe('cœur hyphen e-mail\nда\tнет');
});

test('shows the results of fields and not their instructions', async () => {
  expect(await textOf(docOf('see \x13IF \x13PAGE\x142\x15 = 2\x14here\x15\x13XE "x"\x15', '.'))).toBe('see here.');
});

test('leaves out tracked deletions', async () => {
  expect(await textOf(docOf('old new', ' text', { deleted: 4 }))).toBe('new text');
});

test('reads Word 95', async () => {
  expect(await textOf(docOf('caf\xe9', '', { version: 104 }))).toBe('café');
});

test('a file with a password is encrypted', async () => {
  expect(await outcomeOf(docOf('a', 'b', { flags: 0x100 }))).toMatchObject({ reason: 'encrypted' });
});
