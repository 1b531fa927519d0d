import { kernels } from './kernels.js';

/**
 * The kernels' memory as TypeScript sees it. Growing the memory detaches every view, so read a view from here
 * at each use, and call `refresh` after any kernel that allocates.
 */
class Heap {
  bytes = Buffer.from(kernels.memory.buffer);
  i32 = new Int32Array(kernels.memory.buffer);
  f32 = new Float32Array(kernels.memory.buffer);
  f64 = new Float64Array(kernels.memory.buffer);
  i64 = new BigInt64Array(kernels.memory.buffer);

  /** Gives uninitialised memory, aligned to 16 bytes. */
  allocate(bytes: number): number {
    const pointer = kernels.allocate(bytes);
    this.refresh();
    return pointer;
  }

  allocateZeroed(bytes: number): number {
    const pointer = this.allocate(bytes);
    this.bytes.fill(0, pointer, pointer + bytes);
    return pointer;
  }

  reallocate(pointer: number, bytes: number): number {
    const moved = kernels.reallocate(pointer, bytes);
    this.refresh();
    return moved;
  }

  release(pointer: number): void {
    kernels.release(pointer);
  }

  /** Valid until the next allocation. */
  view(pointer: number, length: number): Buffer {
    return this.bytes.subarray(pointer, pointer + length);
  }

  refresh(): void {
    if (this.i32.length > 0) return;
    const { buffer } = kernels.memory;
    this.bytes = Buffer.from(buffer);
    this.i32 = new Int32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
    this.i64 = new BigInt64Array(buffer);
  }
}

export const heap = new Heap();
