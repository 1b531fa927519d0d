import { CURSOR_BYTES } from '../../codec/term-scan.js';
import { kernels } from '../../kernels/kernels.js';
import { TermScorer } from '../scorers/term-scorer.js';
import type { LeafContext, LocatedTerm } from '../search-context.js';
import { allocateForLeaf } from '../workspace.js';
import { constantScore, type Bm25 } from './bm25.js';
import { Weight } from './weight.js';

export class TermWeight extends Weight {
  /** Without `bm25`, every match scores zero. */
  constructor(
    private readonly term: LocatedTerm,
    private readonly bm25: Bm25 | undefined,
  ) {
    super();
  }

  scorer({ segment, index }: LeafContext): TermScorer | undefined {
    const info = this.term.infos[index];
    if (!info) return undefined;
    const { entry, dictionary } = segment.field(this.term.field)!;
    const cursor = allocateForLeaf(CURSOR_BYTES);
    dictionary!.openPinned(cursor, info, false);
    return new TermScorer(
      cursor,
      this.bm25?.forSegment(segment, entry) ?? constantScore(0),
      info.docFreq,
      segment.maxDoc,
    );
  }

  override knownCount({ index }: LeafContext): number {
    return this.term.infos[index]?.docFreq ?? 0;
  }

  protected describe(leaf: LeafContext, doc: number) {
    const { field, text } = this.term;
    const freq = kernels.termFreq(this.scorer(leaf)!.cursor, doc);
    const details = this.bm25?.explain(leaf.segment, leaf.segment.field(field)!.entry, doc, freq) ?? [];
    return { description: `${field}:${text}, by BM25, the product of:`, details };
  }
}
