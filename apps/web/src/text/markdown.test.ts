import { expect, test } from 'vitest';
import { passageOf, shown } from '../testing/passages.js';
import { withoutMarkdown } from './markdown.js';
import { runsOf } from './runs.js';

/** Square brackets mark the matches, so here braces stand for Markdown's own. */
function read(marked: string): string {
  const passage = passageOf(marked, 40);
  return shown(runsOf(withoutMarkdown({ ...passage, text: passage.text.replaceAll('{', '[').replaceAll('}', ']') })));
}

test.each([
  ['# A **[finch]** and `[wren]`s', 'A [finch] and [wren]s'],
  ['See {the [finch]}(birds.md#finch), a [wren] or {more}(bir', 'See the [finch], a [wren] or more'],
  ['A [finch] in C# , docs/**/x or {1 TO 2}', 'A [finch] in C# , docs/**/x or [1 TO 2]'],
  ['birds}([finch].md)', 'birds]([finch].md)'],
])('%j is read as %j', (marked, plain) => {
  expect(read(marked)).toBe(plain);
});
