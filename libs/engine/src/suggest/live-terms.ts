import type { Automaton } from '../automaton/automaton.js';
import type { TermInfo } from '../codec/term-block.js';
import type { TermDictionary } from '../codec/term-dictionary.js';
import { compareCodePoints } from '../codec/term-order.js';
import { CURSOR_BYTES } from '../codec/term-scan.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { kernels } from '../kernels/kernels.js';
import { deletedBits, markAll } from '../search/each-batch.js';
import type { LeafContext, SearchContext } from '../search/search-context.js';
import { findTopHits, placeOf } from '../search/top-hits.js';
import { BooleanWeight } from '../search/weights/compound-weights.js';
import { TermSetWeight } from '../search/weights/set-weights.js';
import type { Weight } from '../search/weights/weight.js';
import { allocateForLeaf, emptyBitSet, startLeaf } from '../search/workspace.js';
import { bitSetBytes } from '../segment/deletions.js';
import type { SuggestedField } from './suggested-field.js';
import type { SpelledTerm } from './suggestion.js';

export type CountedTerm = Pick<SpelledTerm, 'term' | 'count'>;

export const commonestFirst = (a: CountedTerm, b: CountedTerm): number =>
  b.count - a.count || compareCodePoints(a.term, b.term);

const docs = new GrowableBuffer();

/** The terms of a field's live documents, or of those among them that a filter allows. */
export class LiveTerms {
  constructor(
    private readonly field: SuggestedField,
    private readonly filter: Weight | undefined,
  ) {}

  /** For each set of terms, how many documents hold each one that any does. */
  count(sets: readonly (Automaton | readonly string[])[]): Map<string, number>[] {
    const { context, name } = this.field;
    const counts = sets.map(() => new Map<string, number>());
    for (const [index, { segment }] of context.leaves.entries()) {
      const dictionary = segment.field(name)?.dictionary;
      if (!dictionary) continue;
      startLeaf();
      const countOf = this.counter(dictionary, { segment, index });
      if (!countOf) continue;
      sets.forEach((set, i) => {
        const add = (info: TermInfo | undefined, text: () => string): void => {
          const count = info ? countOf(info) : 0;
          if (count === 0) return;
          const term = text();
          counts[i].set(term, (counts[i].get(term) ?? 0) + count);
        };
        if ('accepts' in set) {
          dictionary.walk(
            set,
            (block, record) => add(block.info(record), () => block.text(record)),
            context.checkDeadline,
          );
        } else {
          for (const term of new Set(set)) add(dictionary.find(term), () => term);
        }
      });
    }
    return counts;
  }

  /** A stem is no word, so its spelling is taken from the first document that has it. */
  spell(counted: CountedTerm): SpelledTerm {
    const { analyzer, context, definition, name } = this.field;
    const asItIs = { ...counted, text: counted.term };
    if (!analyzer || (analyzer.words && !analyzer.words.map) || definition.stored === false) return asItIs;
    const must = [new TermSetWeight(0, name, [counted.term], context), ...(this.filter ? [this.filter] : [])];
    const holders = new BooleanWeight({ must, filter: [], should: [], mustNot: [], minimumShouldMatch: 0 });
    const [{ place, doc }] = findTopHits(holders, context, 1, undefined).hits;
    const leaf = context.leaves.findIndex((_, index) => placeOf(context.leaves, index) === place);
    const source = this.field.sourceOf(leaf, doc);
    for (const value of this.field.storedValues(context.leaves[leaf].segment, doc)) {
      const token = analyzer.tokens(value).find(({ term }) => term === counted.term);
      if (token) return { ...counted, text: value.slice(token.start, token.end).toLowerCase(), source };
    }
    return { ...asItIs, source };
  }

  /** Undefined if the filter allows nothing in the leaf. */
  private counter(dictionary: TermDictionary, leaf: LeafContext): ((info: TermInfo) => number) | undefined {
    const { context } = this.field;
    const deleted = deletedBits(context, leaf);
    if (!this.filter && !deleted) return (info) => info.docFreq;
    const cursor = allocateForLeaf(CURSOR_BYTES);
    const countIn = (bits: number, info: TermInfo): number => {
      const list = docs.reserve(info.docFreq * 4);
      dictionary.openBriefly(cursor, info);
      kernels.listDocs(cursor, list);
      return kernels.countListed(bits, list, info.docFreq);
    };
    if (!this.filter) return (info) => info.docFreq - countIn(deleted, info);
    const allowed = liveMatches(this.filter, context, leaf, deleted);
    return allowed === undefined ? undefined : (info) => countIn(allowed, info);
  }
}

function liveMatches(weight: Weight, context: SearchContext, leaf: LeafContext, deleted: number): number | undefined {
  const scorer = weight.scorer(leaf);
  if (!scorer) return undefined;
  const { maxDoc } = leaf.segment;
  const bits = emptyBitSet(maxDoc);
  markAll(scorer, context, leaf, bits);
  if (deleted) kernels.andNotBits(bits, deleted, 0, bitSetBytes(maxDoc) * 8);
  return bits;
}
