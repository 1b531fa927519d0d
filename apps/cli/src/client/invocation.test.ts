import { expect, test } from 'vitest';
import { nextCommand } from './invocation.js';

test('a suggested command names the same server, and neither the key nor the other flags', () => {
  const flags = { readKey: 'sesame', port: '9000', json: 'true', limit: '3' };
  expect(nextCommand({ flags }, 'search', "finch's beak")).toMatch(
    /skerry search 'finch'\\''s beak' --port 9000 --read-key KEY$/,
  );
});
