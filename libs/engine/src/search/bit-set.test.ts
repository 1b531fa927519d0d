import { expect, test } from 'vitest';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { Random, testSeed } from '../testing/random.js';
import { docAt } from './scorers/scorer.js';

const seed = testSeed();
const MAX_DOC = 1024;
const ALL = Array.from({ length: MAX_DOC }, (_, doc) => doc);
const [bits, other] = [0, 1].map(() => heap.allocate(MAX_DOC / 8));
const batch = heap.allocate(kernels.BATCH_BYTES.value);

function write(pointer, docs) {
  kernels.clearBits(pointer, 0, MAX_DOC);
  for (const doc of docs) kernels.setBit(pointer, doc);
}

const read = (pointer) => ALL.filter((doc) => (heap.bytes[pointer + (doc >> 3)] >> (doc & 7)) & 1);

function randomDocs(random) {
  const share = random.pick([0, 0.005, 0.1, 0.5, 1]);
  return ALL.filter(() => random.chance(share));
}

test(`a bit set is searched, listed and counted as a list of docs is, SEED=${seed}`, () => {
  const random = new Random(seed);
  for (let round = 0; round < 100; round++) {
    const docs = randomDocs(random);
    const from = random.integer(0, MAX_DOC - 1);
    const to = random.integer(from, MAX_DOC);
    write(bits, docs);
    expect(read(bits)).toEqual(docs);
    expect(kernels.countBits(bits, 0, MAX_DOC)).toBe(docs.length);
    expect(kernels.nextBit(bits, from, MAX_DOC)).toBe(docs.find((doc) => doc >= from) ?? MAX_DOC);
    expect(kernels.previousBit(bits, from)).toBe(docs.findLast((doc) => doc < from) ?? -1);

    const length = kernels.collectBits(bits, from, to, 1, batch);
    expect(Array.from({ length }, (_, i) => docAt(batch, i))).toEqual(docs.filter((doc) => doc >= from && doc < to));

    const listed = randomDocs(random);
    heap.i32.set(listed, batch >> 2);
    expect(kernels.countListed(bits, batch, listed.length)).toBe(listed.filter((doc) => docs.includes(doc)).length);
  }
});

test.for([
  ['orBits', (first, second) => first || second],
  ['andBits', (first, second) => first && second],
  ['andNotBits', (first, second) => first && !second],
])(`%s changes its window and no more, SEED=${seed}`, ([name, combine]) => {
  const random = new Random(seed);
  for (let round = 0; round < 50; round++) {
    const [first, second] = [0, 1].map(() => new Set(randomDocs(random)));
    const [from, to] = [0, 1].map(() => 128 * random.integer(0, MAX_DOC / 128)).sort((a, b) => a - b);
    write(bits, first);
    write(other, second);
    kernels[name](bits, other, from, to);
    const isSet = (doc) => (doc >= from && doc < to ? combine(first.has(doc), second.has(doc)) : first.has(doc));
    expect(read(bits)).toEqual(ALL.filter(isSet));
  }
});
