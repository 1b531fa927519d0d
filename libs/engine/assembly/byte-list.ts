import { allocate, reallocate, release } from './memory';

const FIRST_CAPACITY: usize = 64;

/** Bytes, or 32-bit integers, that grow at the end. */
@unmanaged
export class ByteList {
  data: usize = allocate(FIRST_CAPACITY);
  length: usize = 0;
  capacity: usize = FIRST_CAPACITY;

  @inline get end(): usize {
    return this.data + this.length;
  }

  @inline get intCount(): i32 {
    return <i32>(this.length >> 2);
  }

  /** Makes room for `bytes` more, and gives where they go. `endAt` then says how many were written. */
  @inline room(bytes: usize): usize {
    if (this.length + bytes > this.capacity) this.grow(this.length + bytes);
    return this.end;
  }

  @inline endAt(end: usize): void {
    this.length = end - this.data;
  }

  @inline pushInt(value: i32): void {
    store<i32>(this.room(4), value);
    this.length += 4;
  }

  @inline intAt(index: i32): i32 {
    return intAt(this.data, index);
  }

  push<T>(value: T): void {
    store<T>(this.room(sizeof<T>()), value);
    this.length += sizeof<T>();
  }

  append(bytes: usize, length: usize): void {
    copyBytes(this.room(length + 16), bytes, <i32>length);
    this.length += length;
  }

  free(): void {
    release(this.data);
    heap.free(changetype<usize>(this));
  }

  private grow(needed: usize): void {
    this.capacity = max(needed, this.capacity + (this.capacity >> 1));
    this.data = reallocate(this.data, this.capacity);
  }
}

export function intAt(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

/** Copies whole vectors, so it writes up to 16 bytes too many. On short runs it is much faster than `memory.copy`. */
export function copyBytes(to: usize, from: usize, length: i32): void {
  let at = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    at += 16;
  } while (at < length);
}

export function listBytes(list: usize): usize {
  return changetype<ByteList>(list).data;
}

export function listLength(list: usize): usize {
  return changetype<ByteList>(list).length;
}

export function emptyList(list: usize): void {
  changetype<ByteList>(list).length = 0;
}
