import { averageLength, lengthFactor, USUAL_BM25, type Bm25Parameters } from '../../codec/length-norms.js';
import { kernels } from '../../kernels/kernels.js';
import type { Segment } from '../../segment/segment.js';
import { explanation, type Explanation } from '../explanation.js';
import type { FieldStatistics } from '../statistics.js';
import { allocateForLeaf, lengthFactorsFor } from '../workspace.js';
import type { Scoring } from './scoring.js';

const { fround } = Math;
const BM25_BYTES = kernels.BM25_BYTES.value;
/** More than the rounding in a length factor and in a peak can add up to. */
const ROUNDING_MARGIN = 1 + 1e-5;

/** Gives the kernels' scoring parameters for a score that is the same in every doc. */
export function constantScore(score: number): number {
  const bm25 = allocateForLeaf(BM25_BYTES);
  kernels.setBm25(bm25, score, 1, 0, 0);
  return bm25;
}

/** Lucene's BM25, for a term or for a phrase, whose idf is the sum of its words'. The kernels can run it. */
export class Bm25 implements Scoring {
  readonly method = 'by BM25, the product of:';
  /** Boost times idf. */
  readonly bound: number;
  private readonly average: number;

  constructor(
    private readonly parameters: Bm25Parameters,
    private readonly boost: number,
    private readonly field: FieldStatistics,
    private readonly docFreqs: readonly number[],
  ) {
    this.bound = fround(boost * this.idfSum());
    this.average = averageLength(field.sumTermFreq, field.docCount);
  }

  /** Gives the kernels' scoring parameters for one segment. */
  forSegment(segment: Segment): number {
    const { norms, peakAverage } = segment.field(this.field.field)!.entry;
    if (!norms || !peakAverage) return constantScore(this.score(1, 1));
    const bm25 = allocateForLeaf(BM25_BYTES);
    const factors = lengthFactorsFor(this.average, this.parameters);
    kernels.setBm25(bm25, this.bound, this.peakScale(peakAverage), segment.cache.pinSection(norms), factors);
    return bm25;
  }

  /** Scores any frequency at least as high as this scores `factor` times that frequency. */
  withFrequenciesTimes(factor: number): Bm25 {
    const { k1, b } = this.parameters;
    return new Bm25({ k1: k1 / (factor * ROUNDING_MARGIN), b }, this.boost, this.field, this.docFreqs);
  }

  score(frequency: number, length: number): number {
    const product = fround(frequency * lengthFactor(length, this.average, this.parameters));
    return fround(this.bound - fround(this.bound / fround(1 + product)));
  }

  explain(frequency: number, length: number): Explanation[] {
    const idfs = this.docFreqs.map((docFreq) =>
      explanation(this.idf(docFreq), 'idf, ln(1 + (N − n + 0.5) / (n + 0.5)), from:', [
        explanation(docFreq, 'n, documents with the term'),
        explanation(this.field.docCount, 'N, documents with the field'),
      ]),
    );
    const tf = fround(1 - 1 / (1 + frequency * lengthFactor(length, this.average, this.parameters)));
    return [
      ...(this.boost === 1 ? [] : [explanation(this.boost, 'boost')]),
      idfs.length === 1 ? idfs[0] : explanation(this.idfSum(), 'idf, the sum of:', idfs),
      explanation(tf, 'tf, f / (f + k1 × (1 − b + b × length / averageLength)), from:', [
        explanation(frequency, 'f, occurrences in the document'),
        explanation(this.parameters.k1, 'k1'),
        explanation(this.parameters.b, 'b'),
        explanation(length, 'length of the field, rounded down when over 39'),
        explanation(this.average, 'averageLength of the field'),
      ]),
    ];
  }

  /**
   * A length factor is 1 / (fixed + slope × length). The segment's peaks were worked out with the usual parameters
   * and its own average. Ours exceed those factors by no more than the larger of the two parts' ratios.
   */
  private peakScale(peakAverage: number): number {
    const { k1, b } = this.parameters;
    if (this.parameters === USUAL_BM25 && this.average === peakAverage) return 1;
    const fixedRatio = (USUAL_BM25.k1 * (1 - USUAL_BM25.b)) / (k1 * (1 - b));
    const slopeRatio = (USUAL_BM25.k1 * USUAL_BM25.b * this.average) / (k1 * b * peakAverage);
    return Math.max(fixedRatio, slopeRatio) * ROUNDING_MARGIN;
  }

  private idfSum(): number {
    let sum = 0;
    for (const docFreq of this.docFreqs) sum += this.idf(docFreq);
    return fround(sum);
  }

  /** A masked span's word may be in more docs than have the field that scores it. */
  private idf(docFreq: number): number {
    return fround(Math.log(1 + (Math.max(0, this.field.docCount - docFreq) + 0.5) / (docFreq + 0.5)));
  }
}
