import { averageLength, lengthOfNorm } from '../../codec/length-norms.js';
import { EngineError } from '../../errors.js';
import { heap } from '../../kernels/heap.js';
import type { Segment } from '../../segment/segment.js';
import { explanation, type Explanation } from '../explanation.js';
import type { Similarity } from '../similarity.js';
import type { FieldStatistics } from '../statistics.js';

/** Turns how often a term or a phrase occurs in a doc into a score. */
export interface Scoring {
  /** Completes "body:wind, …" in an explanation. */
  readonly method: string;
  /** No score is higher. It may be infinite. */
  readonly bound: number;
  score(frequency: number, length: number): number;
  explain(frequency: number, length: number): Explanation[];
}

/** Gives each doc's length in the field, until the cache is unpinned. Lucene takes a keyword's as 1. */
export function lengthsIn(segment: Segment, field: string): (doc: number) => number {
  const section = segment.field(field)?.entry.norms;
  if (!section) return () => 1;
  const norms = segment.cache.pinSection(section);
  // A masked span can match a doc that lacks the field that scores it.
  return (doc) => lengthOfNorm(heap.bytes[norms + doc] || 1);
}

/** Nothing is known of a similarity's scores in advance, so it cannot prune. */
export class SimilarityScoring implements Scoring {
  readonly method = "by the field's similarity, from:";
  readonly bound = Infinity;
  private readonly scoreOf: ReturnType<Similarity>;

  constructor(
    similarity: Similarity,
    private readonly boost: number,
    private readonly field: FieldStatistics,
    private readonly docFreqs: readonly number[],
  ) {
    const { docCount, sumTermFreq } = field;
    this.scoreOf = similarity({ boost, docFreqs, docCount, averageLength: averageLength(sumTermFreq, docCount) });
  }

  score(frequency: number, length: number): number {
    const score = Math.fround(this.scoreOf(frequency, length));
    // Adding zero turns -0, which would sort above every score, into 0.
    if (score >= 0 && score < Infinity) return score + 0;
    const message = `The similarity of "${this.field.field}" gave ${score}. A score must be finite and not negative.`;
    throw new EngineError('invalid-argument', message);
  }

  explain(frequency: number, length: number): Explanation[] {
    return [
      explanation(this.boost, 'boost'),
      explanation(frequency, 'occurrences in the document'),
      explanation(length, 'length of the field, rounded down when over 39'),
      ...this.docFreqs.map((docFreq) => explanation(docFreq, 'documents with the term')),
      explanation(this.field.docCount, 'documents with the field'),
    ];
  }
}
