import { GrowableBuffer } from '../../kernels/growable-buffer.js';
import { heap } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { ConjunctionScorer } from '../scorers/conjunction-scorer.js';
import { unionOf } from '../scorers/max-score-scorer.js';
import { PhraseScorer } from '../scorers/phrase-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import { TermScorer } from '../scorers/term-scorer.js';
import type { LeafContext, LocatedTerm } from '../search-context.js';
import { allocateForLeaf } from '../workspace.js';
import { Bm25, constantScore } from './bm25.js';
import { FrequencyWeight, type Occurrences } from './frequency-weight.js';
import { openPositions, positionsIn } from './open-term.js';
import type { Scoring } from './scoring.js';

const WORD_BYTES = kernels.PHRASE_WORD_BYTES.value;
/** See `highestFreq` in assembly/search/phrase.ts. */
const SLOPPY_PAIR_FACTOR = 1.5;
const listedPositions = new GrowableBuffer();

/** A phrase of two words or more, where each word may be any of several terms. */
export class PhraseWeight extends FrequencyWeight {
  private readonly repeatGroups: readonly number[];

  constructor(
    private readonly words: readonly (readonly LocatedTerm[])[],
    private readonly offsets: readonly number[],
    private readonly slop: number,
    scoring: Scoring | undefined,
  ) {
    super(words[0][0].field, scoring);
    this.repeatGroups = slop > 0 ? repeatGroupsOf(words) : [];
  }

  /** The kernels take the usual case: one term for each word, and BM25. */
  override scorer(leaf: LeafContext): Scorer | undefined {
    const { words, slop, scoring } = this;
    if ((scoring && !(scoring instanceof Bm25)) || words.some((terms) => terms.length > 1)) return super.scorer(leaf);
    if (words.some(([term]) => !term.infos[leaf.index])) return undefined;

    const phrase = allocateForLeaf(words.length * WORD_BYTES);
    const filters = [];
    for (let i = 0; i < words.length; i++) {
      const filter = openPositions(words[i][0], leaf);
      if (!filter) return undefined;
      kernels.setPhraseWord(phrase, i, filter.cursor, this.offsets[i], this.repeatGroups[i] ?? -1);
      filters.push(filter);
    }
    filters.sort((a, b) => a.cost - b.cost);

    const bm25 = scoring?.forSegment(leaf.segment) ?? constantScore(0);
    const bound = slop === 0 || !scoring ? bm25 : this.sloppyBound(scoring, leaf);
    const bounds = filters.map(({ cursor, cost }) => new TermScorer(cursor, bound, cost, leaf.segment.maxDoc));
    return new PhraseScorer({ words: phrase, slop, bm25, filters, bounds });
  }

  /** An exact phrase occurs no more often than any of its words. Of sloppy ones, only a pair is bounded by its words. */
  private sloppyBound(scoring: Bm25, { segment }: LeafContext): number {
    if (this.words.length > 2 || this.repeatGroups[0] >= 0) return constantScore(scoring.bound);
    return scoring.withFrequenciesTimes(SLOPPY_PAIR_FACTOR).forSegment(segment);
  }

  protected get label(): string {
    const words = this.words.map((terms) => terms.map(({ text }) => text).join('|'));
    return `"${words.join(' ')}"${this.slop > 0 ? `~${this.slop}` : ''}`;
  }

  protected occurrences(leaf: LeafContext): Occurrences | undefined {
    const words = this.words.map((terms) => terms.flatMap((term) => openPositions(term, leaf) ?? []));
    if (words.some((scorers) => scorers.length === 0)) return undefined;
    const phrase = allocateForLeaf(words.length * WORD_BYTES);
    words.forEach((_, i) => kernels.setPhraseWord(phrase, i, 0, this.offsets[i], this.repeatGroups[i] ?? -1));

    const frequencyIn = (doc: number): number => {
      const lists = words.map((scorers) => scorers.flatMap((scorer) => positionsIn(scorer, doc)).sort((a, b) => a - b));
      let at = listedPositions.reserve(lists.reduce((sum, list) => sum + list.length * 4, 0));
      lists.forEach((list, i) => {
        heap.i32.set(list, at >> 2);
        kernels.setWordPositions(phrase, i, at, list.length);
        at += list.length * 4;
      });
      return kernels.listedPhraseFreq(phrase, lists.length, this.slop);
    };
    const required = words.map((scorers) => unionOf(scorers)!);
    return { candidates: new ConjunctionScorer(required, undefined, undefined, leaf.segment.maxDoc), frequencyIn };
  }
}

/** Words that share a term, directly or through another word, get one number. The rest get -1. */
function repeatGroupsOf(words: readonly (readonly LocatedTerm[])[]): number[] {
  const groups = words.map(() => -1);
  const lastUse = new Map<string, number>();
  words.forEach((terms, word) => {
    for (const { text } of terms) {
      const earlier = lastUse.get(text);
      lastUse.set(text, word);
      if (earlier === undefined || earlier === word) continue;
      const joined = groups[earlier];
      for (let i = 0; joined >= 0 && i < word; i++) if (groups[i] === joined) groups[i] = word;
      groups[earlier] = groups[word] = word;
    }
  });
  return groups;
}
