// A block is some children followed by their parent, so a doc's parent is the first parent after it.
import { kernels } from '../../kernels/kernels.js';
import type { JoinScoreMode } from '../../query/query.js';
import { eachBatch, markAll } from '../each-batch.js';
import { explanation } from '../explanation.js';
import { BitSetScorer } from '../scorers/bit-set-scorer.js';
import { MappedScorer } from '../scorers/mapped-scorer.js';
import { docAt, scoreAt, type Scorer } from '../scorers/scorer.js';
import type { LeafContext, SearchContext } from '../search-context.js';
import { emptyBitSet } from '../workspace.js';
import { Weight } from './weight.js';

/** Each match's score, by doc. */
type Scores = Map<number, number>;

/** Works out all of a leaf's matches at once, since a block may straddle two windows. */
abstract class BlockJoinWeight extends Weight {
  constructor(
    protected readonly inner: Weight,
    private readonly parents: Weight,
    private readonly context: SearchContext,
  ) {
    super();
  }

  /** Gives a function that takes each match of the inner query, in order. `parents` is a bit set. */
  protected abstract joinInto(scores: Scores, parents: number, maxDoc: number): (doc: number, score: number) => void;

  scorer(leaf: LeafContext): Scorer | undefined {
    const { maxDoc } = leaf.segment;
    const inner = this.inner.scorer(leaf);
    if (!inner) return undefined;
    const scores: Scores = new Map();
    const take = this.joinInto(scores, this.parentBits(leaf), maxDoc);
    eachBatch(inner, this.context, leaf, (batch, size) => {
      for (let i = 0; i < size; i++) take(docAt(batch, i), Math.fround(scoreAt(batch, i)));
    });

    const matches = emptyBitSet(maxDoc);
    let best = 0;
    for (const [doc, score] of scores) {
      kernels.setBit(matches, doc);
      best = Math.max(best, Math.fround(score));
    }
    return new MappedScorer(
      new BitSetScorer(matches, 0, scores.size, maxDoc),
      (doc) => Math.fround(scores.get(doc)!),
      best,
    );
  }

  protected parentBits(leaf: LeafContext): number {
    const bits = emptyBitSet(leaf.segment.maxDoc);
    const parents = this.parents.scorer(leaf);
    if (parents) markAll(parents, this.context, leaf, bits);
    return bits;
  }
}

export class ToParentWeight extends BlockJoinWeight {
  constructor(
    children: Weight,
    parents: Weight,
    context: SearchContext,
    private readonly mode: JoinScoreMode,
  ) {
    super(children, parents, context);
  }

  protected joinInto(scores: Scores, parents: number, maxDoc: number) {
    let parent = -1;
    let count = 0;
    let combined = 0;
    return (child: number, score: number): void => {
      if (child > parent) {
        parent = kernels.nextBit(parents, child, maxDoc);
        count = 0;
      }
      if (child === parent || parent === maxDoc) return;
      combined = count++ === 0 ? score : COMBINE[this.mode](combined, score);
      scores.set(parent, this.mode === 'avg' ? combined / count : combined);
    };
  }

  protected describe(leaf: LeafContext, parent: number) {
    const details = [];
    for (let child = kernels.previousBit(this.parentBits(leaf), parent) + 1; child < parent; child++) {
      const found = this.inner.explain(leaf, child);
      if (found) details.push(explanation(found.value, `child ${child}`, [found]));
      if (details.length === EXPLAINED_CHILDREN) break;
    }
    return { description: `by score mode ${this.mode}, over children of which the first are:`, details };
  }
}

const EXPLAINED_CHILDREN = 10;
const add = (a: number, b: number): number => a + b;
const COMBINE: Record<JoinScoreMode, typeof add> = { none: add, sum: add, avg: add, min: Math.min, max: Math.max };

export class ToChildWeight extends BlockJoinWeight {
  protected joinInto(scores: Scores, parents: number) {
    return (parent: number, score: number): void => {
      if (!kernels.hasBit(parents, parent)) return;
      for (let child = kernels.previousBit(parents, parent) + 1; child < parent; child++) scores.set(child, score);
    };
  }

  protected describe(leaf: LeafContext, child: number) {
    const parent = kernels.nextBit(this.parentBits(leaf), child, leaf.segment.maxDoc);
    return { description: 'the score of its parent:', details: [this.inner.explain(leaf, parent)!] };
  }
}
