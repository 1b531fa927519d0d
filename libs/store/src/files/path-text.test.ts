import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePath, encodePath } from './path-text.js';

test('keeps UTF-8 and spells out other bytes', () => {
  expect(decodePath(Buffer.from('a/café 100%25\n😀'))).toBe('a/café 100%25\n😀');
  expect(decodePath(Buffer.from('café.txt', 'latin1'))).toBe('caf\uFFFDE9.txt');
});

test('any bytes come back from well-formed text', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom('\uFFFD', 'E9', '\uFEFF', '😀', 'é').map((text) => Buffer.from(text)),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = decodePath(Buffer.concat(pieces));
      expect(Buffer.from(text).toString()).toBe(text);
      expect(Buffer.from(encodePath(text))).toEqual(Buffer.concat(pieces));
    }),
  );
});
