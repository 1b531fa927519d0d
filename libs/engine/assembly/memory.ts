/** Kernels load whole vectors and words, so they may read (never write) this far past the end of any buffer. */
const READ_SLACK: usize = 32;

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes + READ_SLACK);
}

export function reallocate(pointer: usize, bytes: usize): usize {
  return heap.realloc(pointer, bytes + READ_SLACK);
}

export function release(pointer: usize): void {
  heap.free(pointer);
}
