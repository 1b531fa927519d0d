import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { outputOf, withBundle } from './testing/programs.js';

// One for all the pages, as a reader would have.
const folder = mkdtempSync(join(tmpdir(), 'skerry-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

test.each(['library.md', 'search.md', 'analysis.md', 'highlighting.md'])(
  'the examples in %s, run in order, print what it says',
  async (page) => {
    const manual = readFileSync(new URL(`../../../../docs/${page}`, import.meta.url), 'utf8');
    const examples = [...manual.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
    expect(examples.length).toBeGreaterThan(0);

    for (const code of examples) {
      // An example that starts with a file's name is a module, which a later one loads.
      const [, name] = /^\/\/ (\S+\.mjs)\n/.exec(code) ?? [];
      if (name) {
        writeFileSync(join(folder, name), code);
        continue;
      }
      const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
      expect(await outputOf(withBundle(code), folder)).toEqual(promised);
    }
  },
);
