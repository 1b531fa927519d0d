import { expect, test } from 'vitest';
import { decodeCursor, encodeCursor } from './cursor.js';

test('a cursor of a newer format is refused by its number', () => {
  const cursor = { generation: 3, seen: 10, after: { score: 1.5, place: 0, doc: 7 } };
  const text = encodeCursor(cursor, 'uid', { query: 'finch' });
  expect(decodeCursor(text, 'uid', { query: 'finch' })).toMatchObject(cursor);
  expect(() => decodeCursor(text.replace(/^1\./, '2.'), 'uid', { query: 'finch' })).toThrow(
    expect.objectContaining({ code: 'invalid-cursor', message: expect.stringContaining('has format 2') }),
  );
});
