import type { SpanClause, SpanQuery } from '../../query/query.js';
import { spanField } from '../../query/span-field.js';
import { ConjunctionScorer } from '../scorers/conjunction-scorer.js';
import { unionOf } from '../scorers/max-score-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import type { LeafContext, LocatedTerm, SearchContext } from '../search-context.js';
import { FrequencyWeight, type Occurrences } from './frequency-weight.js';
import { locateWithPositions, openPositions, positionsIn } from './open-term.js';
import type { Scoring } from './scoring.js';
import { eitherSpans, orderedSpans, spansApartFrom, termSpans, unorderedSpans, type Span } from './spans.js';

/** One clause in one leaf. */
interface OpenSpans {
  readonly candidates: Scorer;
  /** For any doc. */
  spansIn(doc: number): Span[];
}

type Opener = (leaf: LeafContext) => OpenSpans | undefined;

export class SpanWeight extends FrequencyWeight {
  protected readonly label = 'spans';
  private readonly open: Opener;

  /** `scoringFor` is given the distinct terms that can be part of a match. */
  constructor(
    query: SpanQuery,
    context: SearchContext,
    scoringFor: (field: string, terms: LocatedTerm[]) => Scoring | undefined,
  ) {
    const terms: LocatedTerm[] = [];
    const open = compile(query, context, terms);
    // A mask only lets a clause stand among those of another field. Outermost, it changes nothing.
    let unmasked: SpanClause = query;
    while (unmasked.type === 'spanFieldMask') unmasked = unmasked.query;
    const field = spanField(unmasked);
    super(field, scoringFor(field, terms));
    this.open = open;
  }

  protected occurrences(leaf: LeafContext): Occurrences | undefined {
    const spans = this.open(leaf);
    const add = (frequency: number, { width }: Span): number => Math.fround(frequency + 1 / (1 + width));
    return spans && { candidates: spans.candidates, frequencyIn: (doc) => spans.spansIn(doc).reduce(add, 0) };
  }
}

function compile(query: SpanClause, context: SearchContext, terms: LocatedTerm[]): Opener {
  const compileAll = (clauses: readonly SpanClause[]) => {
    const openers = clauses.map((clause) => compile(clause, context, terms));
    return (leaf: LeafContext): OpenSpans[] => openers.flatMap((open) => open(leaf) ?? []);
  };
  const spansOf = (clauses: readonly OpenSpans[], doc: number): Span[][] => {
    // One long document can take as long as a window of others.
    context.checkDeadline();
    return clauses.map((clause) => clause.spansIn(doc));
  };

  switch (query.type) {
    case 'term': {
      let term = terms.find(({ field, text }) => field === query.field && text === query.term);
      if (!term) terms.push((term = locateWithPositions(context, query.field, query.term)));
      return (leaf) => {
        const candidates = openPositions(term, leaf);
        return candidates && { candidates, spansIn: (doc) => termSpans(positionsIn(candidates, doc)) };
      };
    }
    case 'spanOr': {
      const open = compileAll(query.clauses);
      return (leaf) => {
        const clauses = open(leaf);
        const candidates = unionOf(clauses.map((clause) => clause.candidates));
        return candidates && { candidates, spansIn: (doc) => eitherSpans(spansOf(clauses, doc)) };
      };
    }
    case 'spanNear': {
      const open = compileAll(query.clauses);
      const near = (query.ordered ?? true) ? orderedSpans : unorderedSpans;
      return (leaf) => {
        const clauses = open(leaf);
        if (clauses.length < query.clauses.length) return undefined;
        const required = clauses.map((clause) => clause.candidates);
        const candidates = new ConjunctionScorer(required, undefined, undefined, leaf.segment.maxDoc);
        return { candidates, spansIn: (doc) => near(spansOf(clauses, doc), query.slop ?? 0) };
      };
    }
    case 'spanNot': {
      const openIncluded = compile(query.include, context, terms);
      const openExcluded = compile(query.exclude, context, []);
      return (leaf) => {
        const [included, excluded] = [openIncluded(leaf), openExcluded(leaf)];
        if (!included || !excluded) return included;
        const { before = 0, after = 0 } = query;
        return {
          ...included,
          spansIn: (doc) => spansApartFrom(included.spansIn(doc), excluded.spansIn(doc), before, after),
        };
      };
    }
    case 'spanFirst': {
      const open = compile(query.query, context, terms);
      return (leaf) => {
        const inner = open(leaf);
        return inner && { ...inner, spansIn: (doc) => inner.spansIn(doc).filter(({ end }) => end <= query.end) };
      };
    }
    case 'spanFieldMask':
      return compile(query.query, context, terms);
  }
}
