import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryDirectory } from '@skerry/store/testing';
import { expect, test } from 'vitest';
import { readConfig } from './config.js';

function read(content?: string | Buffer) {
  const path = join(temporaryDirectory(), 'config.json');
  if (content !== undefined) writeFileSync(path, content);
  return readConfig(path);
}

test.each(['utf8', 'utf16le'] as const)('keys are read as Go reads them, in %s with a mark', async (encoding) => {
  const text = '\ufeff{"PATHS": ["é"],\r\n"filePatterns": [""], "textPatterns": [{"Pattern": "(a)", "key": null}, {}]}';
  expect(await read(Buffer.from(text, encoding))).toEqual({
    paths: ['é'],
    filePatterns: [''],
    textPatterns: [{ pattern: '(a)', key: 0 }],
    warnings: [],
  });
});

test('what is absent is empty, with a warning', async () => {
  const { warnings, ...config } = await read('{}');
  expect(config).toEqual({ paths: [], filePatterns: [], textPatterns: [] });
  expect(warnings).toHaveLength(3);
});

test.each([
  [undefined, /Cannot read .*config.json: no such file/],
  ['{\n"paths": ["a"],\n}', /not valid JSON at line 3/],
  ['', /not valid JSON/],
  ['[]', /config.json is not valid: expected object/],
  [Buffer.from('{"paths": ["é"]}', 'latin1'), /not UTF-8/],
  ['{"paths": "a"}', /^paths in .* expected array/],
  ['{"textPatterns": [{"key": -1}]}', /^textPatterns\[0].key in /],
  ['{"textPatterns": [{}, {"pattern": "(a)", "key": 2}]}', /^textPatterns\[1] in .*no group 2/],
  ['{"textPatterns": [{"pattern": "(a)\\\\1"}]}', /^textPatterns\[0] in .*, \(a\)\\1, cannot be used/],
])('%s is refused with the key and the reason', (content, message) => expect(read(content)).rejects.toThrow(message));
