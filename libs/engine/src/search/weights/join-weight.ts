import type { JoinQuery, JoinScoreMode } from '../../query/query.js';
import { columnTexts } from '../column-texts.js';
import { eachBatch } from '../each-batch.js';
import { eachLeaf } from '../each-leaf.js';
import { explanation } from '../explanation.js';
import { addJoinValues, checkJoinSize, type JoinValue } from '../join-values.js';
import { MappedScorer, NO_MATCH } from '../scorers/mapped-scorer.js';
import { docAt, scoreAt, type Scorer } from '../scorers/scorer.js';
import type { LeafContext, SearchContext } from '../search-context.js';
import { ExistsWeight, TermSetWeight } from './set-weights.js';
import { Weight } from './weight.js';

const MOST_SCORE = 2 ** 127;

/** The first phase of a join, over the context's own leaves. No scorer may be in use. */
export function findJoinValues(matches: Weight, field: string, context: SearchContext): JoinValue[] {
  const values = new Map<string, JoinValue>();
  eachLeaf(matches, context, (scorer, leaf) => {
    const valuesOf = columnTexts(leaf.segment, field);
    eachBatch(scorer, context, leaf, (batch, size) => {
      for (let i = 0; i < size; i++) {
        const score = Math.fround(scoreAt(batch, i));
        for (const value of valuesOf(docAt(batch, i))) {
          values.set(value, addJoinValues(values.get(value), { value, count: 1, sum: score, min: score, max: score }));
        }
        checkJoinSize(values.size);
      }
    });
  });
  return [...values.values()];
}

/** The second phase: the docs that have one of the values. */
export class JoinWeight extends Weight {
  private readonly values: Map<string, JoinValue>;
  private readonly mode: JoinScoreMode;
  private readonly bound: number;

  constructor(
    private readonly query: JoinQuery,
    values: readonly JoinValue[],
    private readonly boost: number,
    private readonly context: SearchContext,
  ) {
    super();
    this.values = new Map(values.map((value) => [value.value, value]));
    this.mode = query.scoreMode ?? 'max';
    const all = values.reduce<JoinValue | undefined>(addJoinValues, undefined);
    // Twice the most, so that no order of adding can round above it.
    this.bound = all ? this.boosted(2 * (this.mode === 'sum' ? all.sum : all.max)) : 0;
  }

  scorer(leaf: LeafContext): Scorer | undefined {
    const { to } = this.query;
    const hasTerms = leaf.segment.field(to)?.dictionary !== undefined;
    const holders = hasTerms
      ? new TermSetWeight(0, to, [...this.values.keys()], this.context)
      : new ExistsWeight(0, to);
    const candidates = holders.scorer(leaf);
    if (!candidates || (hasTerms && this.bound === 0)) return candidates;
    const valuesOf = columnTexts(leaf.segment, to);
    return new MappedScorer(candidates, (doc) => this.scoreOf(valuesOf(doc)), this.bound);
  }

  protected describe({ segment }: LeafContext, doc: number) {
    const valuesOf = columnTexts(segment, this.query.to);
    const details = valuesOf(doc).flatMap((text) => {
      const count = this.values.get(text)?.count;
      return count
        ? explanation(this.scoreOf([text]), `${count} with ${this.query.from} = ${JSON.stringify(text)}`)
        : [];
    });
    return { description: `by score mode ${this.mode}, over the matches of a join:`, details };
  }

  private scoreOf(texts: readonly string[]): number {
    let joined: JoinValue | undefined;
    for (const text of texts) {
      const value = this.values.get(text);
      if (value) joined = addJoinValues(joined, value);
    }
    if (!joined) return NO_MATCH;
    const { mode } = this;
    return mode === 'none' ? 0 : this.boosted(mode === 'avg' ? joined.sum / joined.count : joined[mode]);
  }

  private boosted(score: number): number {
    return this.boost && Math.fround(Math.min(score * this.boost, MOST_SCORE));
  }
}
