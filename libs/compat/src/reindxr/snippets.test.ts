import { createAnalyzer, findPassages, parseQuery, Schema } from '@skerry/engine';
import { expect, test } from 'vitest';
import { snippetsOf } from './snippets.js';
import { htmlOf, tagsOf } from './tags.js';

const schema = new Schema({ fields: { contents: { type: 'text' } } });

function snippets(text: string, queryText: string): string[] {
  const query = parseQuery(queryText, { schema });
  const [{ marks }] = findPassages(query, 'contents', createAnalyzer('standard'), [text], { whole: true });
  return snippetsOf({ text, tags: tagsOf(text, marks, query) }).map((line) =>
    htmlOf(line, { className: 'h', raw: false }).replace(/<span class="h(\d)">(.*?)<\/span>/g, '$1[$2]'),
  );
}

test.each([
  ['a a', 'a', ['0[a] 0[a]']],
  ['a b a b', '"a b"', ['0[a b] 0[a b]']],
  ['a, b\nc c', '"a b" c', ['1[c] 1[c]', '0[a, b]']],
  ['x a\n\nb y\nz', '"a b"', ['x 0[a]', '0[b] y', 'z']],
  ['\n \nx\ny\na', 'a', ['0[a]', 'x\n', 'y\n']],
  ['a\na\na\na a', 'a', ['0[a] 0[a]', '0[a]', '0[a]']],
  [' \n', 'a', []],
])('%j for %s', (text, query, expected) => expect(snippets(text, query)).toEqual(expected));
