import { payloadAt } from '../../codec/payloads.js';
import type { PayloadFunction, PayloadTermQuery } from '../../query/query.js';
import { explanation } from '../explanation.js';
import { MappedScorer } from '../scorers/mapped-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import type { LeafContext, LocatedTerm } from '../search-context.js';
import { openPositions, positionsIn } from './open-term.js';
import type { Scoring } from './scoring.js';
import { TermWeight } from './term-weight.js';

const LARGEST_FLOAT = 3.4028234663852886e38;

const sum = (payloads: readonly number[]): number => payloads.reduce((total, each) => Math.fround(total + each));

const FUNCTIONS: Readonly<Record<PayloadFunction, (payloads: readonly number[]) => number>> = {
  min: (payloads) => payloads.reduce((least, each) => Math.min(least, each)),
  max: (payloads) => payloads.reduce((most, each) => Math.max(most, each)),
  avg: (payloads) => Math.fround(sum(payloads) / payloads.length),
  sum,
};

/** Scores a term by its payloads in the doc. They have no bound, so its search must not prune. */
export class PayloadWeight extends TermWeight {
  /** Without `scoring`, the payloads multiply `boost` in place of the term's score. */
  constructor(
    term: LocatedTerm,
    private readonly query: PayloadTermQuery,
    scoring: Scoring | undefined,
    private readonly boost: number,
  ) {
    super([term], scoring);
  }

  override scorer(leaf: LeafContext): Scorer | undefined {
    const matches = super.scorer(leaf);
    if (!matches) return undefined;
    const factorIn = this.factors(leaf);
    const score = (doc: number, termScore: number): number =>
      Math.min(LARGEST_FLOAT, Math.fround(factorIn(doc) * (this.scoring ? termScore : this.boost)));
    return new MappedScorer(matches, score, Infinity);
  }

  protected override describe(leaf: LeafContext, doc: number) {
    const payloads = explanation(this.factors(leaf)(doc), `the ${this.query.function} of the term's payloads`);
    const other = this.scoring
      ? new TermWeight(this.terms, this.scoring).explain(leaf, doc)!
      : explanation(this.boost, 'boost');
    return { description: `${this.field}:${this.label}, by its payloads, the product of:`, details: [payloads, other] };
  }

  /** As in Lucene, an occurrence without a payload counts as 1, and a result below 0 as 0. */
  private factors(leaf: LeafContext): (doc: number) => number {
    const term = openPositions(this.terms[0], leaf);
    const section = leaf.segment.field(this.field)?.entry.payloads;
    const column = section && leaf.segment.cache.pinSection(section);
    const combine = FUNCTIONS[this.query.function];
    return (doc) => {
      const positions = term ? positionsIn(term, doc) : [0];
      const factor = combine(positions.map((at) => (column === undefined ? 1 : (payloadAt(column, doc, at) ?? 1))));
      return factor > 0 ? Math.min(factor, LARGEST_FLOAT) : 0;
    };
  }
}
