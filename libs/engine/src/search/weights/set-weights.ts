// Queries that pick out a set of docs and give them all one score.
import type { TermFilter } from '../../automaton/term-filter.js';
import type { Section } from '../../codec/segment-format.js';
import type { TermInfo } from '../../codec/term-block.js';
import type { TermDictionary } from '../../codec/term-dictionary.js';
import { CURSOR_BYTES } from '../../codec/term-scan.js';
import { kernels } from '../../kernels/kernels.js';
import type { RangeQuery } from '../../query/query.js';
import { columnBounds, MAX_LONG, MIN_LONG } from '../../schema/column-value.js';
import type { Segment } from '../../segment/segment.js';
import { BitSetScorer } from '../scorers/bit-set-scorer.js';
import { RangeScorer } from '../scorers/range-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import { TermSetScorer } from '../scorers/term-set-scorer.js';
import type { LeafContext, SearchContext } from '../search-context.js';
import { allocateForLeaf, emptyBitSet, roundUpToVector, WINDOW } from '../workspace.js';
import { constantScore } from './bm25.js';
import { openTerm } from './open-term.js';
import { Weight } from './weight.js';

export abstract class SetWeight extends Weight {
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

/** A term is read window by window if it has this many docs in each. A rarer one costs less to mark whole. */
const LAZY_DOCS_PER_WINDOW = 32;
/** Each holds a cursor, and its postings in the cache. */
const MOST_LAZY_TERMS = 100;

/** The docs with any of a field's terms, which are listed or picked by a pattern or a range. */
export class TermSetWeight extends SetWeight {
  constructor(
    score: number,
    private readonly field: string,
    private readonly terms: TermFilter | readonly string[],
    private readonly context: SearchContext,
  ) {
    super(score, `a matching term of ${field}`);
  }

  scorer({ segment }: LeafContext): Scorer | undefined {
    const dictionary = segment.field(this.field)?.dictionary;
    if (!dictionary) return undefined;
    const end = roundUpToVector(segment.maxDoc);
    const lazyDocFreq = Math.ceil(segment.maxDoc / WINDOW) * LAZY_DOCS_PER_WINDOW;
    const cursor = allocateForLeaf(CURSOR_BYTES);
    const parts: Scorer[] = [];
    let bits = 0;
    let postings = 0;
    this.eachTerm(dictionary, (info) => {
      if (info.docFreq >= lazyDocFreq && parts.length < MOST_LAZY_TERMS) {
        parts.push(openTerm(dictionary, info, constantScore(0), segment.maxDoc));
        return;
      }
      bits ||= emptyBitSet(segment.maxDoc);
      dictionary.openBriefly(cursor, info);
      kernels.markTerm(cursor, 0, end, bits);
      postings += info.docFreq;
    });
    const hasLazyTerms = parts.length > 0;
    if (bits) parts.push(new BitSetScorer(bits, this.score, Math.min(postings, segment.maxDoc), segment.maxDoc));
    return hasLazyTerms ? new TermSetScorer(parts, this.score, segment.maxDoc) : parts[0];
  }

  private eachTerm(dictionary: TermDictionary, visit: (info: TermInfo) => void): void {
    const { terms, context } = this;
    if ('automaton' in terms) {
      dictionary.walk(
        terms.automaton,
        (block, record) => {
          if (terms.accepts?.(block.text(record)) ?? true) visit(block.info(record));
        },
        context.checkDeadline,
      );
      return;
    }
    for (const term of terms) {
      context.checkDeadline();
      const info = dictionary.find(term);
      if (info) visit(info);
    }
  }
}
