// Queries that pick out a set of docs and give them all one score.
import type { Automaton } from '../../automaton/automaton.js';
import type { Section } from '../../codec/segment-format.js';
import { CURSOR_BYTES } from '../../codec/term-scan.js';
import { kernels } from '../../kernels/kernels.js';
import type { RangeQuery } from '../../query/query.js';
import { columnBounds, MAX_LONG, MIN_LONG } from '../../schema/column-value.js';
import { bitSetBytes } from '../../segment/deletions.js';
import type { Segment } from '../../segment/segment.js';
import { BitSetScorer } from '../scorers/bit-set-scorer.js';
import { RangeScorer } from '../scorers/range-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import type { LeafContext, SearchContext } from '../search-context.js';
import { allocateForLeaf } from '../workspace.js';
import { Weight } from './weight.js';

abstract class SetWeight extends Weight {
  constructor(
    protected readonly score: number,
    private readonly meaning: string,
  ) {
    super();
  }

  protected describe() {
    return { description: `a constant score for ${this.meaning}`, details: [] };
  }

  protected rangeScorer(segment: Segment, column: Section, [lowest, highest]: [bigint, bigint]): Scorer {
    const range = allocateForLeaf(kernels.COLUMN_RANGE_BYTES.value);
    kernels.setColumnRange(range, segment.cache.pinSection(column), segment.maxDoc, lowest, highest);
    return new RangeScorer(range, this.score, segment.maxDoc);
  }
}

function emptyBitSet(maxDoc: number): number {
  const bytes = bitSetBytes(maxDoc);
  const bits = allocateForLeaf(bytes);
  kernels.clearBits(bits, 0, bytes * 8);
  return bits;
}

export class MatchAllWeight extends SetWeight {
  constructor(score: number) {
    super(score, 'every document');
  }

  scorer({ segment: { maxDoc } }: LeafContext): Scorer {
    const bits = emptyBitSet(maxDoc);
    kernels.setBits(bits, 0, maxDoc);
    return new BitSetScorer(bits, this.score, maxDoc, maxDoc);
  }

  override knownCount({ segment }: LeafContext): number {
    return segment.maxDoc;
  }
}

export class MatchNoneWeight extends SetWeight {
  constructor() {
    super(0, 'no document');
  }

  scorer(): undefined {
    return undefined;
  }
}

export class ExistsWeight extends SetWeight {
  constructor(
    score: number,
    private readonly field: string,
  ) {
    super(score, `any value of ${field}`);
  }

  scorer({ segment }: LeafContext): Scorer | undefined {
    const entry = segment.field(this.field)?.entry;
    if (entry?.column) return this.rangeScorer(segment, entry.column, [MIN_LONG, MAX_LONG]);
    if (!entry?.norms) return undefined;
    const bits = emptyBitSet(segment.maxDoc);
    kernels.markNorms(bits, segment.cache.pinSection(entry.norms), segment.maxDoc);
    return new BitSetScorer(bits, this.score, entry.docCount, segment.maxDoc);
  }

  override knownCount({ segment }: LeafContext): number {
    return segment.field(this.field)?.entry.docCount ?? 0;
  }
}

export class RangeWeight extends SetWeight {
  constructor(
    score: number,
    private readonly query: RangeQuery,
  ) {
    super(score, `a value of ${query.field} in range`);
  }

  scorer({ segment }: LeafContext): Scorer | undefined {
    const entry = segment.field(this.query.field)?.entry;
    if (!entry?.column || entry.type === 'text' || entry.type === 'keyword' || entry.type === 'geo') return undefined;
    const bounds = columnBounds(entry.type, this.query);
    return bounds && this.rangeScorer(segment, entry.column, bounds);
  }
}

/** Prefix, wildcard, regexp and term range queries. */
export class TermSetWeight extends SetWeight {
  constructor(
    score: number,
    private readonly field: string,
    private readonly automaton: Automaton,
    private readonly context: SearchContext,
  ) {
    super(score, `a matching term of ${field}`);
  }

  scorer({ segment }: LeafContext): Scorer | undefined {
    const dictionary = segment.field(this.field)?.dictionary;
    const end = bitSetBytes(segment.maxDoc) * 8;
    const cursor = allocateForLeaf(CURSOR_BYTES);
    let bits = 0;
    let postings = 0;
    dictionary?.walk(
      this.automaton,
      (block, record) => {
        const info = block.info(record);
        bits ||= emptyBitSet(segment.maxDoc);
        dictionary.openBriefly(cursor, info);
        kernels.markTerm(cursor, 0, end, bits);
        postings += info.docFreq;
      },
      this.context.checkDeadline,
    );
    return bits ? new BitSetScorer(bits, this.score, Math.min(postings, segment.maxDoc), segment.maxDoc) : undefined;
  }
}
