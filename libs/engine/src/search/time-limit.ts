import type { Explanation } from './explanation.js';
import { Scorer } from './scorers/scorer.js';
import type { LeafContext } from './search-context.js';
import { Weight } from './weights/weight.js';

/** Ends each pass of one search early, as if nothing more matched. A pass looks at one window at least. */
export class TimeLimit {
  wasReached = false;

  constructor(private readonly passMs: number) {}

  /** The weight for a pass that starts now. */
  onPass(weight: Weight): Weight {
    const end = performance.now() + this.passMs;
    let hasBegun = false;
    const isOver = (): boolean => {
      if (!hasBegun || performance.now() < end) return false;
      this.wasReached = true;
      return true;
    };
    const takeWindow = (): boolean => {
      if (isOver()) return false;
      hasBegun = true;
      return true;
    };
    return new LimitedWeight(weight, { isOver, takeWindow });
  }
}

interface Pass {
  isOver(): boolean;
  /** False if there is no time for another. */
  takeWindow(): boolean;
}

class LimitedWeight extends Weight {
  constructor(
    private readonly inner: Weight,
    private readonly pass: Pass,
  ) {
    super();
    this.knownCount = inner.knownCount?.bind(inner);
  }

  scorer(leaf: LeafContext): Scorer | undefined {
    const scorer = this.pass.isOver() ? undefined : this.inner.scorer(leaf);
    return scorer && new LimitedScorer(scorer, this.pass);
  }

  protected describe(leaf: LeafContext, doc: number): Explanation {
    return this.inner.explain(leaf, doc)!;
  }
}

class LimitedScorer extends Scorer {
  readonly cost: number;
  readonly markCost: number;
  override readonly prefersMarking: boolean;

  constructor(
    private readonly inner: Scorer,
    private readonly pass: Pass,
  ) {
    super();
    this.cost = inner.cost;
    this.markCost = inner.markCost;
    this.prefersMarking = inner.prefersMarking;
  }

  maxScore(from: number, to: number): number {
    return this.inner.maxScore(from, to);
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    return this.pass.takeWindow() ? this.inner.collect(from, to, floor, batch) : 0;
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    return this.inner.apply(role, batch, size, floor);
  }

  override mark(from: number, to: number, bits: number): void {
    if (this.pass.takeWindow()) this.inner.mark(from, to, bits);
  }
}
