import { encodePlainData } from '@skerry/api';
import { expect, test } from 'vitest';
import { decodeCall, decodeResult } from './peer-protocol.js';

test('a call keeps options that the protocol does not know, but names only known methods', () => {
  const call = { method: 'search', query: { type: 'all' }, options: { after: { sort: [2n ** 63n, NaN] } } };
  expect(decodeCall({ call: encodePlainData(call) })).toEqual(call);
  expect(() => decodeCall({ call: encodePlainData({ ...call, method: 'close' }) })).toThrow('"method"');
});

test("a senseless answer is the peer's failure", () => {
  const result = encodePlainData({ hits: [{ score: 1 }], total: 1, totalExact: true });
  expect(() => decodeResult('search', { result })).toThrow(expect.objectContaining({ code: 'unavailable' }));
});
