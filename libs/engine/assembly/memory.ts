/** Kernels load and store whole vectors, so every buffer has this much to spare after its end. */
const SLACK: usize = 32;

let live = 0;

/** How many buffers have not been released, by which the tests find a leak. */
export function liveAllocations(): i32 {
  return live;
}

export function allocate(bytes: usize): usize {
  live++;
  return heap.alloc(bytes + SLACK);
}

export function allocateZeroed(bytes: usize): usize {
  const pointer = allocate(bytes);
  memory.fill(pointer, 0, bytes);
  return pointer;
}

export function reallocate(pointer: usize, bytes: usize): usize {
  return heap.realloc(pointer, bytes + SLACK);
}

/** Releasing 0 does nothing. */
export function release(pointer: usize): void {
  live -= i32(pointer !== 0);
  heap.free(pointer);
}
