import { expect, test } from 'vitest';
import { problemOf } from './errors.js';

test("another library's error is known by its code", () => {
  const error = Object.assign(new Error('Expected ")".'), { code: 'query-syntax', position: 4 });
  expect(problemOf(error)).toEqual({ status: 400, code: 'query-syntax', detail: 'Expected ")".', position: 4 });
});

test.each(['ENOENT', 'toString', undefined])('an error with the code %s tells the caller nothing of itself', (code) => {
  const problem = problemOf(Object.assign(new Error('/private/path'), { code }));
  expect(problem).toMatchObject({ status: 500, code: 'internal' });
  expect(problem.detail).not.toContain('private');
});
