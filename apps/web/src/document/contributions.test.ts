import { expect, test } from 'vitest';
import { contributionsOf } from './contributions.js';

const node = (value, description, ...details) => ({ value, description, details });

test('a score is parted into what each clause adds, largest first', () => {
  const word = node(
    3,
    'name\u2063@en:finch, by BM25, the product of:',
    node(2, 'boost'),
    node(2, 'idf, from:', node(8, 'n, documents with the term'), node(1200, 'N, documents with the field')),
    node(0.75, 'tf, from:', node(1, 'f, occurrences in the document')),
  );
  const pattern = node(1, 'a constant score for a matching term of contents');
  const other = node(0.5, 'a constant score');
  expect(contributionsOf(node(4.5, 'the sum of:', node(1.5, 'the sum of:', other, pattern), word))).toMatchObject([
    { value: 3, field: 'name', subject: 'finch', reasons: ['found once here', 'in 8 of 1,200 documents', 'counts 2×'] },
    { value: 1, field: 'contents', subject: 'Unfinished word or pattern' },
    { value: 0.5, subject: 'a constant score', reasons: [] },
  ]);
});
