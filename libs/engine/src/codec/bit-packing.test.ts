import { expect, test } from 'vitest';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { Random, testSeed } from '../testing/random.js';

const seed = testSeed();
const [values, packed, out] = [0, 1, 2].map(() => heap.allocate(1024));
const read = (count) => [...heap.i32.subarray(out >> 2, (out >> 2) + count)];

test(`every width unpacks to what was packed, SEED=${seed}`, () => {
  const random = new Random(seed);
  for (let width = 0; width < 32; width++) {
    for (const count of [1, 7, 8, 9, random.integer(10, 127), 128]) {
      const numbers = random.list(count, count, (i) => (i === 0 ? 2 ** width - 1 : random.integer(0, 2 ** width - 1)));
      heap.bytes.fill(0xff, packed, packed + 1024);
      heap.i32.set(numbers, values >> 2);
      expect(kernels.pack(values, count, width, packed) - packed).toBe(Math.ceil((count * width) / 8));

      kernels.unpack(packed, count, width, 0, out);
      expect(read(count)).toEqual(numbers);
      expect(numbers.map((_, i) => kernels.packedValue(packed, i, width))).toEqual(numbers);
      kernels.unpackSums(packed, count, width, 5, out);
      let total = 5;
      expect(read(count)).toEqual(numbers.map((gap) => (total = (total + gap + 1) | 0)));
    }
  }
});
