import { describe, expect, test } from 'vitest';
import { parseSearchParameters, parseSearchRequest } from './search.js';

const refusal = (code: string, text: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

describe('a search body', () => {
  test('gets its defaults', () => {
    expect(parseSearchRequest({})).toEqual({
      limit: 10,
      count: false,
      highlight: false,
      explain: false,
      allowPartial: false,
    });
  });

  test.each([
    [{ qeury: 'a' }, 'Unknown key "qeury"'],
    [JSON.parse('{"__proto__": 1}'), 'Unknown key "__proto__"'],
    [{ limit: -1 }, '"limit"'],
    [{ limit: 1.5 }, '"limit"'],
    [{ limit: '5' }, '"limit"'],
    [{ operator: 'xor' }, '"operator"'],
    [{ return: [1] }, '"return.0"'],
    [{ highlight: 'body' }, '"highlight"'],
    [[], 'expected object'],
    [null, 'expected object'],
  ])('%j is refused by name', (body, text) => {
    expect(() => parseSearchRequest(body)).toThrow(refusal('invalid-request', text));
  });

  test.each([
    [{ sort: [{ field: 'a', order: 'desc' }] }, 'Unknown key "order" in "sort.0"'],
    [{ facets: { a: { limit: -1 } } }, '"facets.a.limit"'],
    [JSON.parse('{"facets": {"__proto__": {"size": 1}}}'), 'Unknown key "size" in "facets.__proto__"'],
    [{ highlight: [{ field: 'a', whole: 1 }] }, '"highlight.0.whole"'],
    [{ query: 3 }, 'a string or a query object'],
  ])('%j is refused by its place', (body, text) => {
    expect(() => parseSearchRequest(body)).toThrow(refusal('invalid-request', text));
  });
});

describe('search parameters', () => {
  test('mean what the same body means', () => {
    const parameters = { q: 'a', limit: '3', count: '', return: ['a,b', 'c'], highlight: 'body', explain: 'false' };
    expect(parseSearchParameters(parameters)).toEqual(
      parseSearchRequest({ query: 'a', limit: 3, count: true, return: ['a', 'b', 'c'], highlight: ['body'] }),
    );
    expect(parseSearchParameters({ query: 'a', highlight: 'true' })).toMatchObject({ query: 'a', highlight: true });
  });

  test.each([
    [{ lmit: '3' }, 'Unknown key "lmit"'],
    [{ limit: '' }, '"limit"'],
    [{ count: 'maybe' }, '"count"'],
    [{ q: ['a', 'b'] }, '"q"'],
    [{ q: 'a', query: 'b' }, 'not both'],
  ])('%j are refused by name', (parameters, text) => {
    expect(() => parseSearchParameters(parameters)).toThrow(refusal('invalid-request', text));
  });
});
