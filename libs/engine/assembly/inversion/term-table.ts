import { ByteList } from '../byte-list';
import { leadingBytes, sharedPrefix } from '../codec/term-bytes';
import { allocateZeroed, release } from '../memory';

const FIRST_SLOT_COUNT = 16;
const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;

/** A slot holds the first eight bytes itself, so most words are recognised with one cache line. */
@unmanaged
class Slot {
  leading: u64;
  /** One more than the term's length, so that 0 marks an empty slot. */
  size: i32;
  id: i32;
}

/** Numbers distinct terms from 0, in the order in which they come. */
@unmanaged
export class TermTable {
  count: i32 = 0;
  private slots: usize = allocateZeroed(FIRST_SLOT_COUNT * offsetof<Slot>());
  private mask: u32 = FIRST_SLOT_COUNT - 1;
  private names: ByteList = new ByteList();
  /** Where each name starts, and where the last one ends. */
  private starts: ByteList = new ByteList();

  constructor() {
    this.starts.pushInt(0);
  }

  get bytesUsed(): usize {
    return <usize>(this.mask + 1) * offsetof<Slot>() + this.names.capacity + this.starts.capacity;
  }

  @inline nameOf(id: i32): usize {
    return this.names.data + this.starts.intAt(id);
  }

  @inline lengthOf(id: i32): i32 {
    return this.starts.intAt(id + 1) - this.starts.intAt(id);
  }

  @inline idOf(term: usize, length: i32): i32 {
    const leading = leadingBytes(term, length);
    let at = inline.always(hash(leading, term, length));
    while (true) {
      const slot = this.slotAt(at++);
      if (slot.leading === leading && slot.size === length + 1) {
        if (length <= 8 || sharedPrefix(this.nameOf(slot.id), length, term, length) === length) return slot.id;
      }
      if (slot.size === 0) return this.add(slot, term, length);
    }
  }

  free(): void {
    release(this.slots);
    this.names.free();
    this.starts.free();
    heap.free(changetype<usize>(this));
  }

  @inline private slotAt(at: u32): Slot {
    return changetype<Slot>(this.slots + (at & this.mask) * offsetof<Slot>());
  }

  private add(slot: Slot, term: usize, length: i32): i32 {
    const id = this.count++;
    this.names.append(term, length);
    this.starts.pushInt(<i32>this.names.length);
    this.occupy(slot, id);
    if (<u32>this.count > this.mask >> 1) this.grow();
    return id;
  }

  private occupy(slot: Slot, id: i32): void {
    slot.leading = leadingBytes(this.nameOf(id), this.lengthOf(id));
    slot.size = this.lengthOf(id) + 1;
    slot.id = id;
  }

  private grow(): void {
    const slots = allocateZeroed((this.mask + 1) * 2 * offsetof<Slot>());
    release(this.slots);
    this.slots = slots;
    this.mask = this.mask * 2 + 1;
    for (let id = 0; id < this.count; id++) {
      const name = this.nameOf(id);
      let at = hash(leadingBytes(name, this.lengthOf(id)), name, this.lengthOf(id));
      while (this.slotAt(at).size !== 0) at++;
      this.occupy(this.slotAt(at), id);
    }
  }
}

function hash(leading: u64, term: usize, length: i32): u32 {
  let mixed = leading * GOLDEN_RATIO;
  for (let at = 8; at < length; at += 8)
    mixed = (rotl(mixed, 29) ^ leadingBytes(term + at, length - at)) * GOLDEN_RATIO;
  return <u32>(((mixed ^ (mixed >> 32)) * GOLDEN_RATIO) >> 32);
}
