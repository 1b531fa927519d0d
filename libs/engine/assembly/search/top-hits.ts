// The best hits so far, in a heap with the worst on top. A hit is one 64-bit key that is higher for a better hit:
// the bits of its score, then its doc counted through all segments, inverted so that the earlier doc wins a tie.
import { intAt } from '../byte-list';
import { scoreAt } from './batch';

@unmanaged
class TopHits {
  /** Only hits with a lower key count: the others were on earlier pages. */
  ceiling: u64;
  capacity: i32;
  size: i32;

  @inline keyAt(index: i32): u64 {
    return load<u64>(changetype<usize>(this) + index * 8, offsetof<TopHits>());
  }

  @inline setKey(index: i32, key: u64): void {
    store<u64>(changetype<usize>(this) + index * 8, key, offsetof<TopHits>());
  }

  push(key: u64): void {
    let at = this.size++;
    for (; at > 0 && this.keyAt((at - 1) >> 1) > key; at = (at - 1) >> 1) this.setKey(at, this.keyAt((at - 1) >> 1));
    this.setKey(at, key);
  }

  replaceWorst(key: u64): void {
    let at = 0;
    for (let child = 1; child < this.size; at = child, child = 2 * at + 1) {
      child += (<i32>(child + 1 < this.size)) & (<i32>(this.keyAt(child + 1) < this.keyAt(child)));
      if (this.keyAt(child) >= key) break;
      this.setKey(at, this.keyAt(child));
    }
    this.setKey(at, key);
  }
}

function keyOf(score: f32, doc: i32): u64 {
  return ((<u64>reinterpret<u32>(score)) << 32) | (<u64>(<u32>~doc));
}

export function topHitsBytes(capacity: i32): i32 {
  return offsetof<TopHits>() + capacity * 8;
}

export function startTopHits(pointer: usize, capacity: i32): void {
  const top = changetype<TopHits>(pointer);
  top.ceiling = u64.MAX_VALUE;
  top.capacity = capacity;
  top.size = 0;
}

/** Leaves out the hits that score more than `score`, and those that score the same and come before `firstDoc`. */
export function skipEarlierPages(pointer: usize, score: f32, firstDoc: i32): void {
  changetype<TopHits>(pointer).ceiling = keyOf(score, firstDoc) + 1;
}

/** Gives the score that a later doc must beat, or -1 while there is still room. */
export function offerHits(pointer: usize, batch: usize, size: i32, docBase: i32): f64 {
  const top = changetype<TopHits>(pointer);
  for (let i = 0; i < size; i++) {
    const key = keyOf(<f32>scoreAt(batch, i), docBase + intAt(batch, i));
    if (key >= top.ceiling) continue;
    if (top.size < top.capacity) top.push(key);
    else if (key > top.keyAt(0)) top.replaceWorst(key);
  }
  return top.size < top.capacity ? -1 : reinterpret<f32>(<u32>(top.keyAt(0) >> 32));
}

/** Puts the keys in order, best first, at `topHitsBytes(0)`. Gives their number. */
export function sortTopHits(pointer: usize): i32 {
  const top = changetype<TopHits>(pointer);
  const count = top.size;
  while (top.size > 1) {
    const worst = top.keyAt(0);
    top.replaceWorst(top.keyAt(--top.size));
    top.setKey(top.size, worst);
  }
  return count;
}
