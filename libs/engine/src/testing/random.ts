/** A small seeded generator (SplitMix32), so that one number repeats a whole test. */
export class Random {
  #state: number;

  constructor(readonly seed: number) {
    this.#state = seed | 0;
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    let mixed = (this.#state = (this.#state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  /** Both ends included. */
  integer(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  /** From 0 to `size - 1`, by Zipf's law: `n` is about `n + 1` times rarer than 0. */
  skewed(size: number): number {
    return Math.floor((size + 1) ** this.fraction()) - 1;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)];
  }

  list<T>(min: number, max: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.integer(min, max) }, (_, index) => make(index));
  }
}

/** `SEED` from the environment, or by default a new one. Put it in the test's name, so that a failure shows it. */
export function testSeed(otherwise = Math.floor(Math.random() * 2 ** 31)): number {
  return Number(process.env.SEED ?? otherwise);
}
