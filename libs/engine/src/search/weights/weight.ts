import { explanation, type Explanation } from '../explanation.js';
import { NO_FLOOR, scoreAt, type Scorer } from '../scorers/scorer.js';
import type { LeafContext } from '../search-context.js';
import { batches } from '../workspace.js';

/** A query made ready for one search: its statistics are settled, and it can make a scorer for any leaf. */
export abstract class Weight {
  /** Undefined if nothing in the leaf matches. Valid until the workspace starts another leaf. */
  abstract scorer(leaf: LeafContext): Scorer | undefined;

  /** Says why a doc that matches has the given score. */
  protected abstract describe(leaf: LeafContext, doc: number): Pick<Explanation, 'description' | 'details'>;

  /** The number of matches, deleted ones included, where it is known without searching. */
  knownCount?(leaf: LeafContext): number;

  /** The value comes from the scorer itself, so it cannot differ from the score. Undefined if the doc is no match. */
  explain(leaf: LeafContext, doc: number): Explanation | undefined {
    const scorer = this.scorer(leaf);
    const batch = batches.take();
    const score = scorer?.collect(doc, doc + 1, NO_FLOOR, batch) ? scoreAt(batch, 0) : undefined;
    batches.giveBack();
    if (score === undefined) return undefined;
    const { description, details } = this.describe(leaf, doc);
    return explanation(Math.fround(score), description, details);
  }
}

export function scorersOf(weights: readonly Weight[], leaf: LeafContext): Scorer[] {
  const scorers = [];
  for (const weight of weights) {
    const scorer = weight.scorer(leaf);
    if (scorer) scorers.push(scorer);
  }
  return scorers;
}

export function explainMatching(weights: readonly Weight[], leaf: LeafContext, doc: number): Explanation[] {
  return weights.flatMap((weight) => weight.explain(leaf, doc) ?? []);
}
