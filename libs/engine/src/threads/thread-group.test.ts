import { expect, test } from 'vitest';
import { ThreadGroup } from './thread-group.js';

test('a pick among the oldest threads queues behind quick calls, and not behind a slow one', () => {
  const group = new ThreadGroup(3, () => ({ pending: 0, busyMs: 0, isStopped: false }));
  const busy = (thread, pending, busyMs = 1) => Object.assign(thread, { pending, busyMs });
  const first = busy(group.pickAmong(2), 5);
  const second = busy(group.pickAmong(2), 3);
  expect(group.pickAmong(2)).toBe(second);
  expect(group.started).toHaveLength(2);

  busy(second, 3, 50);
  expect(group.pickAmong(2)).toBe(first);
  busy(first, 5, 50);
  const relief = group.pickAmong(2);
  expect(group.started.indexOf(relief)).toBe(2);
});
