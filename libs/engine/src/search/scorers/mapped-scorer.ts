import { RefiningScorer } from './refining-scorer.js';
import { docAt, scoreAt, setEntry, type Scorer } from './scorer.js';

/** What a mapping gives for a candidate that is no match after all. */
export const NO_MATCH = -1;

/** About how many nanoseconds TypeScript takes over one candidate. */
const MAPPING_COST = 100;

/** The slow, general way to score: TypeScript judges each of another scorer's matches. */
export class MappedScorer extends RefiningScorer {
  /** `map` gives a doc's score, from 0 to `bound`, from its score by `candidates`. */
  constructor(
    candidates: Scorer,
    private readonly map: (doc: number, score: number) => number,
    bound: number,
  ) {
    super(candidates, bound, MAPPING_COST);
  }

  protected refine(batch: number, size: number, floor: number): number {
    let kept = 0;
    for (let i = 0; i < size; i++) {
      const doc = docAt(batch, i);
      const score = this.map(doc, scoreAt(batch, i));
      if (score !== NO_MATCH && score > floor) setEntry(batch, kept++, doc, score);
    }
    return kept;
  }
}
