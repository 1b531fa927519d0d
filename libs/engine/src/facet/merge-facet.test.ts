import { expect, test } from 'vitest';
import { mergeFacet, openingChoice } from './merge-facet.js';

test('labels in order and with a least count can come from many sources that share none', () => {
  const [sourceCount, labelsEach] = [30, 8000];
  const answer = (source, { limit }) => ({
    counts: Array.from({ length: Math.min(limit, labelsEach) }, (_, i) => ({
      value: i * sourceCount + source,
      count: 2,
    })),
    total: labelsEach * 2,
  });
  const request = { order: 'label', minCount: 2, limit: 3 };
  const opening = Array.from({ length: sourceCount }, (_, source) => answer(source, openingChoice(request)));

  const merge = mergeFacet(request, opening);
  let step = merge.next();
  while (!step.done) step = merge.next(step.value.map((choice, source) => choice && answer(source, choice)));
  expect(step.value.counts).toEqual([0, 1, 2].map((value) => ({ value, count: 2 })));
});
