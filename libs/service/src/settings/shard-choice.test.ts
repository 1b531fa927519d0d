import { expect, test } from 'vitest';
import { holdsShard, parseShardChoice } from './shard-choice.js';
import { grpcAddresses } from './value-kinds.js';

test.each([
  ['all', [0, 1, 2, 3, 4, 5]],
  ['0, 2-3', [0, 2, 3]],
  ['1/3', [1, 4]],
  ['5/2', [1, 3, 5]],
])('--shards %s', (text, held) => {
  expect([0, 1, 2, 3, 4, 5].filter((shard) => holdsShard(parseShardChoice(text)!, shard))).toEqual(held);
});

test.each(['', 'some', '3-1', '1/0', '1,', '-1', '0/2,1'])('--shards %j is refused', (text) => {
  expect(parseShardChoice(text)).toBeUndefined();
});

test('--peers takes names and addresses, with or without a port', () => {
  expect(grpcAddresses.parse('searchers, 127.0.0.1:7,[::1]:8,::1', '')).toEqual([
    { host: 'searchers', port: 50051 },
    { host: '127.0.0.1', port: 7 },
    { host: '::1', port: 8 },
    { host: '::1', port: 50051 },
  ]);
  for (const bad of ['http://a:1', 'a:', 'a:70000', ':1']) expect(grpcAddresses.parse(bad, '')).toBeUndefined();
});
