import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { built, outputOf, temporaryFolder } from './testing/programs.js';

test.each(['library.md', 'search.md', 'analysis.md', 'highlighting.md'])(
  'the examples in %s, run in order, print what it says',
  async (page) => {
    const manual = readFileSync(new URL(`../../../../docs/${page}`, import.meta.url), 'utf8');
    const examples = [...manual.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
    expect(examples.length).toBeGreaterThan(0);

    const folder = temporaryFolder();
    for (const code of examples) {
      const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
      expect(await outputOf(code.replace("'skerry/engine'", built('index.js')), folder)).toEqual(promised);
    }
  },
);
