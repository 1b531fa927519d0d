import { expect, it } from 'vitest';
import { WriteHistory } from './write-history.js';

it('finds lost, stale, doubled and resurrected documents, and allows either fate of an unanswered write', async () => {
  const history = new WriteHistory();
  await history.record('updated', 1, () => Promise.reject(new Error('killed')));
  await history.record('updated', 2, async () => 1);
  await history.record('deleted', 3, async () => 2);
  await history.record('deleted', undefined, async () => 3);
  await history.record('unanswered', 4, () => Promise.reject(new Error('killed')));
  const faults = (...documents: [string, number][]) =>
    history.faultsIn(documents.map(([id, value]) => ({ id, value }))).map((fault) => fault.split(' ')[0]);

  expect(faults(['updated', 2])).toEqual([]);
  expect(faults(['updated', 2], ['unanswered', 4])).toEqual([]);
  expect(faults()).toEqual(['updated']);
  expect(faults(['updated', 1])).toEqual(['updated']);
  expect(faults(['updated', 2], ['updated', 2])).toEqual(['updated']);
  expect(faults(['updated', 2], ['deleted', 3])).toEqual(['deleted']);
});
