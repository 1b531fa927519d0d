import { expect, test } from 'vitest';
import { simulate } from './simulation/command.js';

test('seeds pass, and a seed by itself repeats every step that it took among others', async () => {
  const { digests } = await simulate('--seeds', '10');
  expect(new Set(Object.values(digests)).size).toBe(10);
  expect((await simulate('--first', '8', '--seeds', '3')).digests).toEqual(
    Object.fromEntries(Object.entries(digests).slice(7)),
  );
});
