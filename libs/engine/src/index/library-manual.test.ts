import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { built, outputOf, temporaryFolder } from './testing/programs.js';

test('the examples in the library’s pages, run in order in one folder, print what they say', async () => {
  const folder = temporaryFolder();
  for (const page of ['library.md', 'search.md', 'analysis.md', 'highlighting.md']) {
    const manual = readFileSync(new URL(`../../../../docs/${page}`, import.meta.url), 'utf8');
    const examples = [...manual.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
    expect(examples.length, page).toBeGreaterThan(0);

    for (const code of examples) {
      // An example that starts with a file's name is a module, which a later one loads.
      const [, name] = /^\/\/ (\S+\.mjs)\n/.exec(code) ?? [];
      if (name) {
        writeFileSync(join(folder, name), code);
        continue;
      }
      const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
      expect(await outputOf(code.replace("'skerry/engine'", built('index.js')), folder), page).toEqual(promised);
    }
  }
});
