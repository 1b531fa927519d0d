import { SkerryError } from '@skerry/client';
import { expect, test } from 'vitest';
import { explainRefusal } from './refusal.js';

test.each([
  ['internal', 500, 1],
  ['bad-answer', 404, 1],
  ['query-syntax', 400, 2],
  ['too-complex', 400, 2],
  ['limit-exceeded', 400, 2],
  ['unreachable', undefined, 6],
  ['bad-answer', 502, 6],
  ['overloaded', 429, 6],
  ['forbidden', 403, 7],
  ['index-not-found', 404, 8],
] as const)('%s with the status %s ends with the code %i', (code, status, exitCode) => {
  expect(explainRefusal(new SkerryError(code, 'No.', { status })).exitCode).toBe(exitCode);
});

test('a write that got no answer is not simply to be tried again', () => {
  const { message } = explainRefusal(new SkerryError('no-answer', 'No answer.', { mayHaveWritten: true }));
  expect(message).toBe('No answer. Some of it may have been written.');
});
