/** Calls whose ids differ by this much share a flag. One that loses its flag so is flagged again by the next watch. */
const SLOTS = 1024;

/** The calls that nobody waits for any more, in memory that a thread can read while it is busy with one. */
export class StopFlags {
  constructor(readonly ids = new Int32Array(new SharedArrayBuffer(SLOTS * 4)).fill(-1)) {}

  raise(id: number): void {
    Atomics.store(this.ids, id % SLOTS, id);
  }

  isRaised(id: number): boolean {
    return Atomics.load(this.ids, id % SLOTS) === id;
  }
}
