import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { Extractor } from './extractor.js';

const folder = new URL('../../../../shared/documents/', import.meta.url);
const expected = JSON.parse(readFileSync(new URL('expected.json', folder), 'utf8'));
const extractor = new Extractor();
afterAll(() => extractor.close());

test.for(expected)('$file gives its phrases, language and outcome', async ({ file, phrases, language, outcome }) => {
  const bytes = readFileSync(new URL(`files/${file}`, folder));
  // Without its name too, since the format must come from the content.
  for (const name of [file, 'unnamed']) {
    const result = await extractor.extract({ name, bytes }, { language: true });
    expect(result.ok ? 'indexed' : result.reason).toBe(outcome);
    for (const phrase of phrases) expect(result.text.replace(/\s+/g, ' ')).toContain(phrase);
    if (language) expect(result.lang).toBe(language);
  }
});
