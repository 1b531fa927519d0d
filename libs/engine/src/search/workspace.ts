// The kernel memory that a search borrows. A thread searches one leaf at a time, so one set serves it.
import { LENGTH_FACTORS_BYTES, USUAL_BM25, writeLengthFactors, type Bm25Parameters } from '../codec/length-norms.js';
import { rangeCache } from '../codec/range-cache.js';
import { EngineError } from '../errors.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { bitSetBytes } from '../segment/deletions.js';

/** The most docs that one call to a scorer covers. */
export const WINDOW = kernels.WINDOW.value;

/** The kernels work on a bit set in whole vectors of this many docs. */
export const VECTOR_DOCS = 128;

export function roundUpToVector(doc: number): number {
  return (doc + VECTOR_DOCS - 1) & -VECTOR_DOCS;
}

const ARENA_BYTES = 256 * 1024;
const KEPT_LENGTH_TABLES = 64;

/** Buffers of one size, which nested scorers take and give back in stack order. */
class Stack {
  private readonly buffers: number[] = [];
  private depth = 0;

  constructor(private readonly make: () => number) {}

  take(): number {
    if (this.depth === this.buffers.length) this.buffers.push(this.make());
    return this.buffers[this.depth++];
  }

  /** Gives back the buffer last taken. */
  giveBack(): void {
    this.depth--;
  }

  /** A search that threw may have left buffers taken and dirty. */
  reset(): void {
    if (this.depth === 0) return;
    for (const buffer of this.buffers.splice(0)) heap.release(buffer);
    this.depth = 0;
  }
}

export const batches = new Stack(() => heap.allocate(kernels.BATCH_BYTES.value));
export const accumulators = new Stack(() => heap.allocateZeroed(kernels.ACCUMULATOR_BYTES.value));
/** With room for a window that has been widened to whole vectors at both ends. */
const windowBitSets = new Stack(() => heap.allocate((WINDOW + 2 * VECTOR_DOCS) / 8));

/** Takes an empty bit set for a window, and gives where its bit for doc 0 would be. */
export function takeWindowBits(from: number, to: number): number {
  const bits = windowBitSets.take() - (from >> 3);
  kernels.clearBits(bits, from, to);
  return bits;
}

export function giveBackWindowBits(): void {
  windowBitSets.giveBack();
}

const arena = heap.allocate(ARENA_BYTES);
let arenaUsed = 0;
const overflow: number[] = [];

/** Gives uninitialised memory that lasts until the next `startLeaf`. */
export function allocateForLeaf(bytes: number): number {
  const aligned = (bytes + 15) & ~15;
  if (arenaUsed + aligned > ARENA_BYTES) {
    overflow.push(heap.allocate(bytes));
    return overflow[overflow.length - 1];
  }
  arenaUsed += aligned;
  return arena + arenaUsed - aligned;
}

/** A bit set for a whole segment, valid until the next `startLeaf`. */
export function emptyBitSet(maxDoc: number): number {
  const bytes = bitSetBytes(maxDoc);
  const bits = allocateForLeaf(bytes);
  kernels.clearBits(bits, 0, bytes * 8);
  return bits;
}

const lengthTables = new Map<number | string, number>();

/** The length factor for each norm, valid until the next `startLeaf`. */
export function lengthFactorsFor(average: number, parameters: Bm25Parameters): number {
  const key = parameters === USUAL_BM25 ? average : `${average} ${parameters.k1} ${parameters.b}`;
  let table = lengthTables.get(key);
  if (table === undefined) {
    table = heap.allocate(LENGTH_FACTORS_BYTES);
    writeLengthFactors(heap.f32, table >> 2, average, parameters);
    lengthTables.set(key, table);
  }
  return table;
}

/** Takes back everything that the last leaf's scorers held. */
export function startLeaf(): void {
  rangeCache.unpinAll();
  arenaUsed = 0;
  while (overflow.length > 0) heap.release(overflow.pop()!);
  batches.reset();
  accumulators.reset();
  windowBitSets.reset();
  if (lengthTables.size > KEPT_LENGTH_TABLES) {
    for (const table of lengthTables.values()) heap.release(table);
    lengthTables.clear();
  }
}

let isInUse = false;

/** Runs a search. Users' callbacks run inside one, and a search of theirs would overwrite its memory. */
export function withWorkspace<T>(search: () => T): T {
  if (isInUse) throw new EngineError('invalid-argument', "A search cannot start inside another search's callback.");
  isInUse = true;
  try {
    return search();
  } finally {
    isInUse = false;
    rangeCache.unpinAll();
  }
}
