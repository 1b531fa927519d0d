import { automatonFor } from '../automaton/compile.js';
import { USUAL_BM25, type Bm25Parameters } from '../codec/length-norms.js';
import type { TermBlock, TermInfo } from '../codec/term-block.js';
import type { FuzzyQuery, JoinQuery } from '../query/query.js';
import type { Schema } from '../schema/schema.js';
import type { Leaf } from '../segment/leaf.js';
import type { Segment } from '../segment/segment.js';
import { checkDeadline } from './deadline.js';
import { joinKey, type JoinValue } from './join-values.js';
import { classicSimilarity, type Similarity } from './similarity.js';
import { closestTerms, type CloseTerm, type FieldStatistics } from './statistics.js';

export const DEFAULT_EXPANSIONS = 50;

export interface SearchedIndex {
  readonly leaves: readonly Leaf[];
  readonly schema?: Schema;
  readonly similarities?: Readonly<Record<string, Similarity>>;
}

/** One leaf, while it is being searched. */
export interface LeafContext {
  readonly segment: Segment;
  /** Its place in the searcher's list. */
  readonly index: number;
}

/** The first phase of a join, which a context may run or take from statistics. */
export interface JoinPhase {
  readonly query: JoinQuery;
  readonly isScored: boolean;
  /** Makes the weight of the join's query, which asks for its statistics, and gives the search itself. */
  readonly prepare: () => () => readonly JoinValue[];
}

/** A term and where it is in each leaf. Statistics and scorers share it, so each dictionary is asked once. */
export class LocatedTerm {
  readonly infos: readonly (TermInfo | undefined)[];

  constructor(
    readonly field: string,
    readonly text: string,
    leaves: readonly Leaf[],
  ) {
    this.infos = leaves.map(({ segment }) => segment.field(field)?.dictionary?.find(text));
  }
}

/** What the weights of one search are made from. Its statistics are those of its own leaves. */
export class SearchContext {
  readonly leaves: readonly Leaf[];
  /** A weight whose scores have no bound sets this to false. Scorers are then never given a floor. */
  canPrune = true;
  private joined: Map<string, readonly JoinValue[]> | undefined;

  constructor(
    private readonly index: SearchedIndex,
    readonly deadline?: number,
  ) {
    this.leaves = index.leaves;
  }

  readonly checkDeadline = (): void => checkDeadline(this.deadline);

  get schema(): Schema | undefined {
    return this.index.schema;
  }

  locate(field: string, term: string): LocatedTerm {
    return new LocatedTerm(field, term, this.leaves);
  }

  /** Undefined for BM25 with its usual parameters. */
  similarityOf(field: string): Similarity | Bm25Parameters | undefined {
    const { similarities, schema } = this.index;
    if (similarities && Object.hasOwn(similarities, field)) return similarities[field];
    const definition = schema?.field(field)?.similarity;
    if (definition?.type !== 'bm25') return definition && classicSimilarity;
    return { k1: Math.fround(definition.k1 ?? USUAL_BM25.k1), b: Math.fround(definition.b ?? USUAL_BM25.b) };
  }

  fieldStatistics(field: string): FieldStatistics {
    let docCount = 0;
    let sumTermFreq = 0;
    for (const { segment } of this.leaves) {
      const entry = segment.field(field)?.entry;
      if (!entry?.terms) continue;
      docCount += entry.docCount;
      sumTermFreq += entry.terms.sumTermFreq;
    }
    return { field, docCount, sumTermFreq };
  }

  docFreq(term: LocatedTerm): number {
    let docFreq = 0;
    for (const info of term.infos) docFreq += info?.docFreq ?? 0;
    return docFreq;
  }

  expand(query: FuzzyQuery): readonly CloseTerm[] {
    const automaton = automatonFor(query);
    const length = codePointCount(query.term);
    const found: CloseTerm[] = [];
    const visit = (block: TermBlock, record: number): void => {
      const term = block.text(record);
      const edits = block.accepted(record) - 1;
      // The shorter term may be empty, which makes this infinite, and so last.
      const loss = edits === 0 ? 0 : Math.fround(edits / Math.min(length, codePointCount(term)));
      found.push({ term, similarity: Math.fround(1 - Math.min(loss, 3)), docFreq: block.info(record).docFreq });
    };
    for (const { segment } of this.leaves)
      segment.field(query.field)?.dictionary?.walk(automaton, visit, this.checkDeadline);
    return closestTerms(found, query.maxExpansions ?? DEFAULT_EXPANSIONS);
  }

  /** Remembered, since a search that also counts makes its weights twice. */
  joinValues({ query, isScored, prepare }: JoinPhase): readonly JoinValue[] {
    const joined = (this.joined ??= new Map<string, readonly JoinValue[]>());
    const key = joinKey(query, isScored);
    const values = joined.get(key) ?? joined.get(joinKey(query, true)) ?? prepare()();
    joined.set(key, values);
    return values;
  }
}

function codePointCount(text: string): number {
  let count = text.length;
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) & 0xfc00) === 0xdc00) count--;
  return count;
}
