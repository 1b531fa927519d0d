import { expect, test } from 'vitest';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { MAX_LONG, MIN_LONG } from '../schema/column-value.js';
import { Random, testSeed } from '../testing/random.js';
import { ColumnWriter } from './column-writer.js';

const seed = testSeed();
/** Two whole blocks, and one that ends inside a vector. */
const MAX_DOC = 2 * 1024 + 37;
const DOCS = Array.from({ length: MAX_DOC }, (_, doc) => doc);
const BITS_BYTES = Math.ceil(MAX_DOC / 128) * 16;
const bits = heap.allocate(BITS_BYTES);
const range = heap.allocate(kernels.COLUMN_RANGE_BYTES.value);

const ascending = (a, b) => Number(a > b) - Number(a < b);

/** On both sides of each limit between two widths. */
const SPANS = [0n, 0xffn, 0x100n, 0xffffn, 0x10000n, 0xffffffffn, 0x100000000n, MAX_LONG - MIN_LONG];
const VALUE_COUNTS = [
  [1, 1],
  [0, 1],
  [0, 3],
];

test.for(SPANS)(`values that span %s are read back and found by range, SEED=${seed}`, (span) => {
  const random = new Random(seed);
  for (const [fewest, most] of VALUE_COUNTS) {
    const lowest = span > MAX_LONG ? MIN_LONG : random.pick([MIN_LONG, -span / 2n, MAX_LONG - span]);
    const anyValue = () => lowest + (span * BigInt(random.integer(0, 64))) / 64n;
    const values = DOCS.map(() => random.list(fewest, most, anyValue).sort(ascending));
    const writer = new ColumnWriter();
    values.forEach((own, doc) => own.forEach((value) => writer.add(doc, value)));
    const column = kernels.listBytes(kernels.finishColumn(writer.pointer, MAX_DOC));
    heap.refresh();

    const valuesOf = (doc) =>
      Array.from({ length: kernels.columnValueCount(column, doc) }, (_, nth) => kernels.columnValue(column, doc, nth));
    expect(DOCS.map(valuesOf)).toEqual(values);

    for (let round = 0; round < 10; round++) {
      const [min, max] = [anyValue(), anyValue()].sort(ascending);
      kernels.setColumnRange(range, column, MAX_DOC, min, max);
      kernels.clearBits(bits, 0, BITS_BYTES * 8);
      kernels.markColumnRange(range, 0, BITS_BYTES * 8, bits);
      const matches = DOCS.filter((doc) => values[doc].some((value) => value >= min && value <= max));
      expect(DOCS.filter((doc) => kernels.hasBit(bits, doc))).toEqual(matches);
      expect(kernels.countBits(bits, 0, BITS_BYTES * 8)).toBe(matches.length);
    }
    writer.release();
  }
});
