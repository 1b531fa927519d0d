/** What is known of a term or a phrase before any document is scored. */
export interface SimilarityContext {
  readonly boost: number;
  /** For each word, the number of documents that hold it. */
  readonly docFreqs: readonly number[];
  /** The number of documents that have the field. */
  readonly docCount: number;
  readonly averageLength: number;
}

/**
 * Scores a term or a phrase. It is called once for each search, and what it gives is called for each matching
 * document. `length` is the field's number of words there, rounded down when over 39.
 */
export type Similarity = (context: SimilarityContext) => (frequency: number, length: number) => number;

const { fround } = Math;

/** Lucene's `ClassicSimilarity`: √frequency × idf / √length. */
export const classicSimilarity: Similarity = ({ boost, docFreqs, docCount }) => {
  const idf = docFreqs.reduce((sum, docFreq) => sum + fround(Math.log((docCount + 1) / (docFreq + 1)) + 1), 0);
  const weight = fround(boost * fround(idf));
  return (frequency, length) => fround(fround(Math.sqrt(frequency)) * weight) * fround(1 / Math.sqrt(length));
};
