import { expect, test } from 'vitest';
import { idInLine } from './id-in-line.js';

test.each([
  ['{"id":"a"}', 'a'],
  ['{"child":{"id":"no"},"list":["id",{"id":"no"}],"says":"\\"id\\":\\"no\\" {","key":"id", "id" : "é\\n"}', 'é\n'],
  ['{"\\u0069d":9007199254740993}', '9007199254740993'],
  ['{"id":1.5}', undefined],
  ['{"id":""}', undefined],
  ['{"id":"\\ud800"}', undefined],
  ['{"id":"\\x"}', undefined],
  ['not JSON "', undefined],
])('the id in %s is %j', (line, id) => {
  expect(idInLine(Buffer.from(line))).toBe(id);
});
