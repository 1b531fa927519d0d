import { kernels } from '../../kernels/kernels.js';
import { unionOf } from '../scorers/max-score-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import type { LeafContext, LocatedTerm } from '../search-context.js';
import { Bm25 } from './bm25.js';
import { FrequencyWeight, type Occurrences } from './frequency-weight.js';
import { openDocs } from './open-term.js';
import type { Scoring } from './scoring.js';

/** Several terms that count as one: their frequencies add up. */
export class SynonymWeight extends FrequencyWeight {
  constructor(
    protected readonly terms: readonly LocatedTerm[],
    scoring: Scoring | undefined,
  ) {
    super(terms[0].field, scoring);
  }

  protected get label(): string {
    return this.terms.map(({ text }) => text).join('|');
  }

  protected occurrences(leaf: LeafContext): Occurrences | undefined {
    const scorers = this.terms.flatMap((term) => openDocs(term, leaf) ?? []);
    const candidates = unionOf(scorers);
    const frequencyIn = (doc: number) => scorers.reduce((sum, { cursor }) => sum + kernels.termFreq(cursor, doc), 0);
    return candidates && { candidates, frequencyIn };
  }
}

export class TermWeight extends SynonymWeight {
  override scorer(leaf: LeafContext): Scorer | undefined {
    const { scoring } = this;
    return !scoring || scoring instanceof Bm25 ? openDocs(this.terms[0], leaf, scoring) : super.scorer(leaf);
  }

  override knownCount({ index }: LeafContext): number {
    return this.terms[0].infos[index]?.docFreq ?? 0;
  }
}
