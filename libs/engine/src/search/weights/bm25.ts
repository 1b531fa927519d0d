import { averageLength, B, K1, lengthFactor, lengthOfNorm } from '../../codec/length-norms.js';
import type { FieldEntry } from '../../codec/segment-format.js';
import { heap } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import type { Segment } from '../../segment/segment.js';
import { explanation, type Explanation } from '../explanation.js';
import type { FieldStatistics } from '../statistics.js';
import { allocateForLeaf, lengthFactorsFor } from '../workspace.js';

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

/** Lucene's BM25, for a term or for a phrase, whose idf is the sum of its words'. */
export class Bm25 {
  /** No score is as high as this. */
  readonly weight: number;
  private readonly average: number;

  constructor(
    private readonly boost: number,
    private readonly field: FieldStatistics,
    private readonly docFreqs: readonly number[],
  ) {
    let idf = 0;
    for (const docFreq of docFreqs) idf += this.idf(docFreq);
    this.weight = fround(boost * fround(idf));
    this.average = averageLength(field.sumTermFreq, field.docCount);
  }

  /** Gives the kernels' scoring parameters for one segment. */
  forSegment(segment: Segment, { norms, peakAverage }: FieldEntry): number {
    if (!norms || !peakAverage) {
      // A keyword has neither frequency nor length, and Lucene takes both as 1.
      return constantScore(this.weight - fround(this.weight / fround(1 + lengthFactor(1, this.average))));
    }
    // A longer average raises no length factor by more than it is longer, and a shorter one raises none.
    const peakScale = this.average === peakAverage ? 1 : Math.max(1, this.average / peakAverage) * ROUNDING_MARGIN;
    const bm25 = allocateForLeaf(BM25_BYTES);
    kernels.setBm25(bm25, this.weight, peakScale, segment.cache.pinSection(norms), lengthFactorsFor(this.average));
    return bm25;
  }

  /** The factors of the score, for a doc in which the term or phrase has this frequency. */
  explain(segment: Segment, { norms }: FieldEntry, doc: number, freq: number): Explanation[] {
    const norm = norms && segment.cache.peek(norms[0] + doc, 1);
    const length = norm ? lengthOfNorm(heap.bytes[norm]) : 1;
    const idfs = this.docFreqs.map((docFreq) =>
      explanation(this.idf(docFreq), 'idf, ln(1 + (N − n + 0.5) / (n + 0.5)), from:', [
        explanation(docFreq, 'n, documents with the term'),
        explanation(this.field.docCount, 'N, documents with the field'),
      ]),
    );
    const idfSum = fround(idfs.reduce((sum, { value }) => sum + value, 0));
    const tf = fround(1 - 1 / (1 + freq * lengthFactor(length, this.average)));
    return [
      ...(this.boost === 1 ? [] : [explanation(this.boost, 'boost')]),
      idfs.length === 1 ? idfs[0] : explanation(idfSum, 'idf, the sum of:', idfs),
      explanation(tf, 'tf, f / (f + k1 × (1 − b + b × length / averageLength)), from:', [
        explanation(freq, 'f, occurrences in the document'),
        explanation(K1, 'k1'),
        explanation(B, 'b'),
        explanation(length, 'length of the field, rounded down when over 39'),
        explanation(this.average, 'averageLength of the field'),
      ]),
    ];
  }

  private idf(docFreq: number): number {
    return fround(Math.log(1 + (this.field.docCount - docFreq + 0.5) / (docFreq + 0.5)));
  }
}
