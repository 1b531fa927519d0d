import { expect, it } from 'vitest';
import { TypedWord } from './typed-word.js';

it.each([
  [undefined, 4],
  [false, undefined],
])('counts a swap as one edit unless transpositions is false (%s)', (transpositions, length) => {
  expect(new TypedWord('lvoe', false, { maxEdits: 1, prefixLength: 1, transpositions }).lengthIn('lovely')).toBe(
    length,
  );
});
