import { POSITION_GAP } from '../analysis/analyzer.js';
import { analyzerNamed, analyzerOf } from '../analysis/analyzers.js';
import type { PreparedField, PreparedText } from '../schema/prepared-document.js';

const K1 = Math.fround(1.2);
const B = 0.75;
const { fround } = Math;

/** What one document holds in a text or keyword field. */
interface FieldTerms {
  readonly positions: Map<string, number[]>;
  readonly length: number;
}

/** One field of all documents, deleted ones included, with the statistics that BM25 takes from it. */
export class OracleField {
  /** By document number; only for documents that have a term. */
  readonly terms: (FieldTerms | undefined)[] = [];
  /** By document number, as a column holds them. */
  readonly values: (readonly bigint[] | undefined)[] = [];
  readonly docFreqs = new Map<string, number>();
  #docCount = 0;
  #totalLength = 0;

  constructor(readonly type: PreparedField['type']) {}

  add(doc: number, field: PreparedField): void {
    if (field.type === 'text') this.#addTerms(doc, analyse(field));
    else if (field.type === 'keyword') this.#addTerms(doc, new Map(field.values.map((term) => [term, [0]])));
    else this.values[doc] = field.values;
  }

  idf(docFreq: number): number {
    return fround(Math.log(1 + (this.#docCount - docFreq + 0.5) / (docFreq + 0.5)));
  }

  /** `weight × f / (f + k1 × (1 − b + b × length / averageLength))`, in Lucene's order of 32-bit operations. */
  bm25(doc: number, weight: number, frequency: number): number {
    const averageLength = fround(this.#totalLength / this.#docCount);
    const relativeLength = fround(fround(B * this.terms[doc]!.length) / averageLength);
    const inverseNorm = fround(1 / fround(K1 * fround(1 - B + relativeLength)));
    return fround(weight - fround(weight / fround(1 + fround(frequency * inverseNorm))));
  }

  #addTerms(doc: number, positions: Map<string, number[]>): void {
    if (positions.size === 0) return;
    let length = 0;
    for (const [term, places] of positions) {
      this.docFreqs.set(term, (this.docFreqs.get(term) ?? 0) + 1);
      length += places.length;
    }
    this.#docCount++;
    this.#totalLength += length;
    this.terms[doc] = { positions, length: this.type === 'keyword' ? 1 : lengthInOneByte(length) };
  }
}

function analyse({ analyzer, values }: PreparedText): Map<string, number[]> {
  const { map: mapWord = (word: string) => word } = analyzerOf({ analyzer }).words!;
  const positions = new Map<string, number[]>();
  let position = 0;
  for (const value of values) {
    for (const word of analyzerNamed('standard').tokens(value)) {
      const term = mapWord(word.term);
      if (term !== undefined) {
        if (!positions.has(term)) positions.set(term, []);
        positions.get(term)!.push(position);
      }
      position++;
    }
    position += POSITION_GAP;
  }
  return positions;
}

/** Exact below 24; from there, 24 plus the remainder cut to its four highest bits. */
function lengthInOneByte(length: number): number {
  if (length < 24) return length;
  const droppedBits = Math.max((length - 24).toString(2).length - 4, 0);
  return 24 + (((length - 24) >> droppedBits) << droppedBits);
}
