import { expect, it } from 'vitest';
import { formatJson, formatTables } from './report.js';

const skerry = { indexSeconds: 3, bytes: 900, queries: { term: { top10: 10, count: 2 }, or: { top10: 40, count: 8 } } };
const lucene = { indexSeconds: 4, bytes: 600, queries: { term: { top10: 80, count: 1 }, or: { top10: 20, count: 4 } } };
const results = { skerry: { ...skerry, documents: 1200 }, lucene: { ...lucene, documents: 1200, version: '8.8.1' } };

it("prints ratios, their geometric means and Lucene's version", () => {
  expect(formatTables(results)).toMatchInlineSnapshot(`
    "skerry against Lucene 8.8.1, 1,200 documents. Lower is better.

                    top ten                  count
    mean µs          skerry  Lucene  ratio  skerry  Lucene  ratio
    term               10.0    80.0  0.13×     2.0     1.0  2.00×
    or                 40.0    20.0  2.00×     8.0     4.0  2.00×
    geometric mean     20.0    40.0  0.50×     4.0     2.0  2.00×

                  skerry  Lucene  ratio
    indexing, s     3.00    4.00  0.75×
    index, bytes     900     600  1.50×"
  `);
});

it('prints no ratio for one side', () => {
  expect(formatTables({ lucene: results.lucene })).toMatchInlineSnapshot(`
    "Lucene 8.8.1, 1,200 documents. Lower is better.

                    top ten   count
    mean µs          Lucene  Lucene
    term               80.0     1.0
    or                 20.0     4.0
    geometric mean     40.0     2.0

                  Lucene
    indexing, s     4.00
    index, bytes     600"
  `);
});

it('gives just the promised figures as JSON', () => {
  expect(JSON.parse(formatJson(results))).toEqual({ skerry, lucene });
});
