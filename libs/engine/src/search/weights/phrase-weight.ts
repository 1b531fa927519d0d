import { CURSOR_BYTES } from '../../codec/term-scan.js';
import { kernels } from '../../kernels/kernels.js';
import { PhraseScorer, type PhraseParts } from '../scorers/phrase-scorer.js';
import { TermScorer } from '../scorers/term-scorer.js';
import type { LeafContext, LocatedTerm } from '../search-context.js';
import { allocateForLeaf } from '../workspace.js';
import { constantScore, type Bm25 } from './bm25.js';
import { Weight } from './weight.js';

const WORD_BYTES = kernels.PHRASE_WORD_BYTES.value;

export class PhraseWeight extends Weight {
  /** It needs two terms or more. Without `bm25`, every match scores zero. */
  constructor(
    private readonly terms: readonly LocatedTerm[],
    private readonly offsets: readonly number[],
    private readonly slop: number,
    private readonly bm25: Bm25 | undefined,
  ) {
    super();
  }

  scorer(leaf: LeafContext): PhraseScorer | undefined {
    const parts = this.open(leaf);
    return parts && new PhraseScorer(parts);
  }

  protected describe(leaf: LeafContext, doc: number) {
    const { field } = this.terms[0];
    const freq = kernels.phraseFreq(this.open(leaf)!.words, this.terms.length, this.slop, doc);
    const phrase = `${field}:"${this.terms.map(({ text }) => text).join(' ')}"${this.slop > 0 ? `~${this.slop}` : ''}`;
    const details = this.bm25?.explain(leaf.segment, leaf.segment.field(field)!.entry, doc, freq) ?? [];
    return { description: `${phrase}, by BM25, the product of:`, details };
  }

  private open({ segment, index }: LeafContext): PhraseParts | undefined {
    const { terms, slop } = this;
    const field = segment.field(terms[0].field);
    if (!field?.dictionary?.isText || terms.some(({ infos }) => !infos[index])) return undefined;

    const words = allocateForLeaf(terms.length * WORD_BYTES);
    const noScore = constantScore(0);
    const filters = [];
    for (let i = 0; i < terms.length; i++) {
      const info = terms[i].infos[index]!;
      const cursor = allocateForLeaf(CURSOR_BYTES);
      field.dictionary.openPinned(cursor, info, true);
      kernels.setPhraseWord(words, i, cursor, this.offsets[i], this.repeatGroupOf(i));
      filters.push(new TermScorer(cursor, noScore, info.docFreq, segment.maxDoc));
    }
    filters.sort((a, b) => a.cost - b.cost);

    // An exact phrase occurs no more often than any of its words. A sloppy one has only its weight for a bound.
    const bm25 = this.bm25?.forSegment(segment, field.entry) ?? noScore;
    const bound = slop === 0 ? bm25 : constantScore(this.bm25?.weight ?? 0);
    const bounds = filters.map(({ cursor, cost }) => new TermScorer(cursor, bound, cost, segment.maxDoc));
    return { words, slop, bm25, filters, bounds };
  }

  /** The place of the term's first use, or -1 if it is used once. */
  private repeatGroupOf(word: number): number {
    const isSame = ({ text }: LocatedTerm): boolean => text === this.terms[word].text;
    const first = this.terms.findIndex(isSame);
    return first === this.terms.findLastIndex(isSame) ? -1 : first;
  }
}
