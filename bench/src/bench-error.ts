/** A failure that its message explains in full, so no stack is printed. */
export class BenchError extends Error {}
