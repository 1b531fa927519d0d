import { expect, test } from 'vitest';
import { GrowableBuffer } from './growable-buffer.js';
import { heap } from './heap.js';

test('a buffer keeps its contents when the memory grows under it', () => {
  const buffer = new GrowableBuffer();
  const before = heap.bytes.length;
  buffer.setText('naïve 🐦');
  buffer.reserve(before + 1);
  expect(heap.bytes.length).toBeGreaterThan(before);
  expect(buffer.view().toString()).toBe('naïve 🐦');
  buffer.release();
});
