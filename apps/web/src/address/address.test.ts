import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HOME, parseAddress, printAddress } from './address.js';

test('an address reads as the search that it holds', () => {
  const address = { ...HOME, query: 'a & b', sort: '-size', filters: [{ field: 'extension', key: 'pdf' }] };
  expect(printAddress(address)).toBe('?q=a+%26+b&f.extension=pdf&sort=-size');
  expect(printAddress(HOME)).toBe('./');
  expect(parseAddress('?view=other&syntax=other&utm_source=mail')).toEqual(HOME);
});

test('any text survives the address', () => {
  const text = fc.string({ unit: 'grapheme', maxLength: 6 });
  const addresses = fc.record({
    view: fc.constantFrom('search', 'status'),
    syntax: fc.constantFrom('simple', 'lucene'),
    ...{ index: text, query: fc.string(), sort: text, doc: text },
    filters: fc.array(fc.record({ field: fc.string(), key: text }), { maxLength: 3 }),
  });
  fc.assert(
    fc.property(addresses, (address) => {
      expect(parseAddress(new URL(printAddress(address), 'http://localhost/').search)).toEqual(address);
    }),
  );
});
