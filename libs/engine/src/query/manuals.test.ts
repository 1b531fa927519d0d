import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { outputOf, withBundle } from '../index/testing/programs.js';
import { RULES_BY_TYPE } from './validate.js';

const read = (page) => readFileSync(new URL(`../../../../docs/${page}`, import.meta.url), 'utf8');

test.each(['queries.md', 'query-objects.md', 'suggestions.md'])(
  'the examples in %s print what it says',
  async (page) => {
    const program = [...read(page).matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code).join('');
    const promised = [...program.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
    expect(promised.length).toBeGreaterThan(0);
    expect(await outputOf(withBundle(program))).toEqual(promised);
  },
);

test('the manual has every type of query', () => {
  const manual = read('query-objects.md');
  expect(Object.keys(RULES_BY_TYPE).filter((type) => !manual.includes(`\`${type}\``))).toEqual([]);
});
