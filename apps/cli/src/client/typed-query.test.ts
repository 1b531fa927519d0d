import { Command } from 'commander';
import { expect, test } from 'vitest';
import { queryOf, shieldExclusions } from './typed-query.js';

test.each([
  [['tax return'], 'tax return'],
  [['natural selection', 'darwin'], '"natural selection" darwin'],
  [['finch', '-ground finch', 'title:on the origin'], 'finch -"ground finch" title:"on the origin"'],
  [['a OR b', 'year:[1 TO 2]', 'a -b', '"a b"'], 'a OR b year:[1 TO 2] a -b "a b"'],
  [['finch', '-new', '-n', '3', '--json', '-Vienna', '--key', '-secret'], 'finch -new -Vienna'],
])('%j is %s', (words, query) => {
  const search = new Command().version('1').option('-n, --limit <n>').option('--json').option('--key <key>');
  const { args } = search.argument('<query...>').parse(shieldExclusions(words, search), { from: 'user' });
  expect(queryOf(args)).toBe(query);
});
