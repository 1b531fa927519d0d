import { MappedScorer, NO_MATCH } from '../scorers/mapped-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import type { LeafContext } from '../search-context.js';
import { lengthsIn, type Scoring } from './scoring.js';
import { Weight } from './weight.js';

export interface Occurrences {
  /** Every doc that may match, with a score of zero. */
  readonly candidates: Scorer;
  /** For a candidate: zero if it is no match. */
  frequencyIn(doc: number): number;
}

/** Something that occurs in a field, and scores by how often. Subclasses that the kernels can score say so. */
export abstract class FrequencyWeight extends Weight {
  /** Without `scoring`, every match scores zero. */
  constructor(
    protected readonly field: string,
    protected readonly scoring: Scoring | undefined,
  ) {
    super();
  }

  /** Names it in an explanation, after the field. */
  protected abstract get label(): string;

  protected abstract occurrences(leaf: LeafContext): Occurrences | undefined;

  scorer(leaf: LeafContext): Scorer | undefined {
    const found = this.occurrences(leaf);
    if (!found) return undefined;
    const { scoring } = this;
    const lengthOf = lengthsIn(leaf.segment, this.field);
    const score = (doc: number): number => {
      const frequency = found.frequencyIn(doc);
      return frequency === 0 ? NO_MATCH : (scoring?.score(frequency, lengthOf(doc)) ?? 0);
    };
    return new MappedScorer(found.candidates, score, scoring?.bound ?? 0);
  }

  protected describe(leaf: LeafContext, doc: number) {
    const frequency = this.occurrences(leaf)!.frequencyIn(doc);
    return {
      description: `${this.field}:${this.label}, ${this.scoring?.method ?? 'not scored'}`,
      details: this.scoring?.explain(frequency, lengthsIn(leaf.segment, this.field)(doc)) ?? [],
    };
  }
}
