// How a field's length weighs on BM25. Every step rounds to 32 bits as Lucene's does, so that scores are equal.
export interface Bm25Parameters {
  readonly k1: number;
  readonly b: number;
}

export const USUAL_BM25: Bm25Parameters = { k1: Math.fround(1.2), b: 0.75 };
export const LENGTH_FACTORS_BYTES = 256 * 4;

const EXACT_LENGTHS = 24;
const { fround } = Math;

/** The length that a one-byte norm stands for. The kernels' `normOf` is the other direction. */
export function lengthOfNorm(norm: number): number {
  const code = norm - EXACT_LENGTHS;
  return code < 8 ? norm : EXACT_LENGTHS + (8 + (code & 7)) * 2 ** ((code >> 3) - 1);
}

export function averageLength(sumTermFreq: number, docCount: number): number {
  return docCount === 0 ? 1 : fround(sumTermFreq / docCount);
}

/** A term scores `weight − weight / (1 + frequency × lengthFactor)`. */
export function lengthFactor(length: number, average: number, { k1, b }: Bm25Parameters): number {
  return fround(1 / fround(k1 * fround(fround(1 - b) + fround(fround(b * length) / average))));
}

/** Writes the factor for each of the 256 norms. */
export function writeLengthFactors(
  floats: Float32Array,
  start: number,
  average: number,
  parameters: Bm25Parameters,
): void {
  for (let norm = 0; norm < 256; norm++) floats[start + norm] = lengthFactor(lengthOfNorm(norm), average, parameters);
}
