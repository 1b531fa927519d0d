import { kernels } from '../kernels/kernels.js';
import type { GeoQuery } from '../query/geo-query.js';
import { BitSetScorer } from '../search/scorers/bit-set-scorer.js';
import { Scorer } from '../search/scorers/scorer.js';
import type { LeafContext, SearchContext } from '../search/search-context.js';
import { SetWeight } from '../search/weights/set-weights.js';
import { emptyBitSet } from '../search/workspace.js';
import { writeShape } from './shape.js';

/** Testing one doc's point takes about as long as marking this many points of the tree. */
const POINTS_PER_TEST = 4;
/** Docs are tested in one call that no deadline can stop, and a polygon may be slow. */
const MOST_TESTED_AT_ONCE = 8192;

export class GeoWeight extends SetWeight {
  constructor(
    score: number,
    private readonly query: GeoQuery,
    private readonly context: SearchContext,
  ) {
    super(score, `a point of ${query.field} in the shape`);
  }

  scorer({ segment }: LeafContext): Scorer | undefined {
    const entry = segment.field(this.query.field)?.entry;
    if (!entry?.column || !entry.pointTree) return undefined;
    const { cache, maxDoc } = segment;
    const points = { column: cache.pinSection(entry.column), tree: cache.pinSection(entry.pointTree), maxDoc };
    return new GeoScorer(writeShape(this.query), points, this.score, this.context);
  }
}

interface Points {
  readonly column: number;
  readonly tree: number;
  readonly maxDoc: number;
}

/**
 * A first page, or a rarer clause, asks about few docs, which are best tested one by one. Once those tests have cost
 * as much as the tree would, the tree gives all the matches. So the work is never more than twice the better choice.
 */
class GeoScorer extends Scorer {
  readonly cost: number;
  readonly markCost: number;
  override readonly prefersMarking = true;
  private testsLeft: number;
  private all: Scorer | undefined;

  constructor(
    private readonly shape: number,
    private readonly points: Points,
    private readonly score: number,
    private readonly context: SearchContext,
  ) {
    super();
    const estimate = kernels.estimatePoints(points.tree, shape);
    this.cost = Math.min(estimate, points.maxDoc);
    this.markCost = estimate + points.maxDoc / 128;
    this.testsLeft = this.markCost / POINTS_PER_TEST;
  }

  maxScore(): number {
    return this.score;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    if (this.score <= floor) return 0;
    if (!this.mayTest(to - from)) return this.allMatches().collect(from, to, floor, batch);
    return kernels.collectShape(this.shape, this.points.column, from, to, this.score, batch);
  }

  apply(role: number, batch: number, size: number, floor: number): number {
    if (!this.mayTest(size)) return this.allMatches().apply(role, batch, size, floor);
    return kernels.applyShape(role, this.shape, this.points.column, this.score, batch, size, floor);
  }

  override mark(from: number, to: number, bits: number): void {
    this.allMatches().mark(from, to, bits);
  }

  private mayTest(docs: number): boolean {
    this.testsLeft -= docs;
    return !this.all && this.testsLeft >= 0 && docs <= MOST_TESTED_AT_ONCE;
  }

  private allMatches(): Scorer {
    if (this.all) return this.all;
    const { column, tree, maxDoc } = this.points;
    const bits = emptyBitSet(maxDoc);
    for (let node = 1; (node = kernels.markPoints(tree, node, this.shape, column, bits)) !== 0;) {
      this.context.checkDeadline();
    }
    return (this.all = new BitSetScorer(bits, this.score, this.cost, maxDoc));
  }
}
