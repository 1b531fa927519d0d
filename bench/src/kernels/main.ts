// How fast the kernels go through their input, beside the speed at which one core can read memory at all.
import { randomFillSync } from 'node:crypto';
import { heap, kernels } from '@skerry/engine/internal';
import { table } from '../report.js';

/** Many times any processor's cache. */
const MEMORY_BYTES = 1 << 29;
/** One call's input: as much as a search gives a kernel at once. */
const STEP_BYTES = 8192;
const ROUNDS = 5;
const PACKED_WIDTH = 8;

const input = heap.allocate(MEMORY_BYTES);
const output = heap.allocate(STEP_BYTES * 4);
const sample = randomFillSync(Buffer.alloc(STEP_BYTES)).map((byte) => byte | 1);
heap.bytes.fill(sample, input, input + MEMORY_BYTES);

const KERNELS: Record<string, (at: number) => unknown> = {
  'count a bit set': (at) => kernels.countBits(at, 0, STEP_BYTES * 8),
  'intersect bit sets': (at) => kernels.andBits(output, at, 0, STEP_BYTES * 8),
  'unpack 8-bit frequencies': (at) => kernels.unpack(at, STEP_BYTES, PACKED_WIDTH, 1, output),
  'unpack and sum 8-bit gaps': (at) => kernels.unpackSums(at, STEP_BYTES, PACKED_WIDTH, 0, output),
};

function gigabytesPerSecond(pass: () => unknown): number {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    pass();
    return performance.now() - start;
  });
  return MEMORY_BYTES / Math.min(...times) / 1e6;
}

/** With a `span` of one step, every call reads the same bytes, which stay in the processor's cache. */
function speedOf(kernel: (at: number) => unknown, span: number): number {
  return gigabytesPerSecond(() => {
    for (let done = 0; done < MEMORY_BYTES; done += STEP_BYTES) kernel(input + (done % span));
  });
}

// No byte is zero, so the C library's memchr reads them all, with the widest vectors that the processor has.
const bandwidth = gigabytesPerSecond(() => heap.view(input, MEMORY_BYTES).indexOf(0));
const rows = Object.entries(KERNELS).map(([name, kernel]) => {
  const fromMemory = speedOf(kernel, MEMORY_BYTES);
  const share = `${((100 * fromMemory) / bandwidth).toFixed(0)}%`;
  return [name, speedOf(kernel, STEP_BYTES).toFixed(1), fromMemory.toFixed(1), share];
});
console.log(
  table([['GB of input a second', 'from cache', 'from memory', ''], ['memchr', '', bandwidth.toFixed(1), ''], ...rows]),
);
