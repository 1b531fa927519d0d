import { expect, test } from 'vitest';
import { checkFeatureAgreement } from './measure-features.js';

const tasks = [{ kind: 'facet', query: 'finch' }];
const lucene = [{ exact: ['wn 1000'], close: [2] }];

test('scores may differ by rounding', () => {
  expect(() => checkFeatureAgreement(tasks, [{ exact: ['wn 1000'], close: [2.000001] }], lucene)).not.toThrow();
});

test.each([
  { exact: ['wn 1001'], close: [2] },
  { exact: ['wn 1000'], close: [2.1] },
  { exact: ['wn 1000'], close: [2, 1] },
])('%j is another answer', (answer) => {
  expect(() => checkFeatureAgreement(tasks, [answer], lucene)).toThrow('facet, finch');
});
