// An index in several parts is searched in two steps: each part says what it knows, and then searches with the sum.
import { EngineError } from '../errors.js';
import type { FuzzyQuery } from '../query/query.js';
import { joinKey, type JoinValue, type JoinValues } from './join-values.js';
import {
  DEFAULT_EXPANSIONS,
  SearchContext,
  type JoinPhase,
  type LocatedTerm,
  type SearchedIndex,
} from './search-context.js';
import {
  expansionKey,
  termKey,
  type CloseTerm,
  type FieldStatistics,
  type FuzzyExpansion,
  type Statistics,
  type TermStatistics,
} from './statistics.js';

/** Finds things in a whole index's statistics. */
class Known {
  private readonly docFreqs: Map<string, number>;

  constructor(private readonly whole: Statistics = { fields: [], terms: [], expansions: [] }) {
    this.docFreqs = new Map(whole.terms.map(({ field, term, docFreq }) => [termKey(field, term), docFreq]));
  }

  field(field: string): FieldStatistics | undefined {
    return this.whole.fields.find((statistics) => statistics.field === field);
  }

  docFreq({ field, text }: LocatedTerm): number | undefined {
    return this.docFreqs.get(termKey(field, text));
  }

  expansion(query: FuzzyQuery): readonly CloseTerm[] | undefined {
    const key = expansionKey(query);
    return this.whole.expansions.find((expansion) => expansion.key === key)?.terms;
  }

  /** Values with scores also serve where no scores are needed. */
  join({ query, isScored }: JoinPhase): readonly JoinValue[] | undefined {
    const keys = [joinKey(query, isScored), joinKey(query, true)];
    return this.whole.joins?.find(({ key }) => keys.includes(key))?.values;
  }
}

/** Notes this part's share of each statistic that the weights ask for and that is not known yet. */
export class RecordingContext extends SearchContext {
  private readonly known: Known;
  private readonly fields = new Map<string, FieldStatistics>();
  private readonly terms = new Map<string, TermStatistics>();
  private readonly expansions = new Map<string, FuzzyExpansion>();
  private readonly joins = new Map<string, JoinValues>();
  /** How often a weight was given this part's share in place of the whole. */
  private guesses = 0;
  private readonly pendingJoins: string[] = [];

  constructor(index: SearchedIndex, known: Statistics | undefined, deadline?: number) {
    super(index, deadline);
    this.known = new Known(known);
  }

  get recorded(): Statistics {
    return {
      fields: [...this.fields.values()],
      terms: [...this.terms.values()],
      expansions: [...this.expansions.values()],
      ...(this.joins.size > 0 && { joins: [...this.joins.values()] }),
      ...(this.pendingJoins.length > 0 && { pendingJoins: this.pendingJoins }),
    };
  }

  override fieldStatistics(field: string): FieldStatistics {
    return this.known.field(field) ?? this.note(this.fields, field, super.fieldStatistics(field));
  }

  override docFreq(term: LocatedTerm): number {
    const { field, text } = term;
    return (
      this.known.docFreq(term) ??
      this.note(this.terms, termKey(field, text), { field, term: text, docFreq: super.docFreq(term) }).docFreq
    );
  }

  override expand(query: FuzzyQuery): readonly CloseTerm[] {
    // This part's documents count even if only other parts have a close term.
    this.fieldStatistics(query.field);
    const key = expansionKey(query);
    const limit = query.maxExpansions ?? DEFAULT_EXPANSIONS;
    return (
      this.known.expansion(query) ?? this.note(this.expansions, key, { key, limit, terms: super.expand(query) }).terms
    );
  }

  /** A join runs in the first round in which its query needs no guess. */
  override joinValues(phase: JoinPhase): readonly JoinValue[] {
    const known = this.known.join(phase);
    if (known) return known;
    const key = joinKey(phase.query, phase.isScored);
    const guessesBefore = this.guesses;
    const search = phase.prepare();
    if (this.guesses > guessesBefore) this.pendingJoins.push(key);
    else if (!this.joins.has(key)) this.joins.set(key, { key, values: search() });
    this.guesses++;
    return [];
  }

  private note<T>(notes: Map<string, T>, key: string, share: T): T {
    this.guesses++;
    notes.set(key, share);
    return share;
  }
}

/** Takes its statistics from a whole index, of which its leaves are a part. */
export class PartContext extends SearchContext {
  private readonly known: Known;

  constructor(index: SearchedIndex, whole: Statistics, deadline?: number) {
    super(index, deadline);
    this.known = new Known(whole);
  }

  override fieldStatistics(field: string): FieldStatistics {
    return this.known.field(field) ?? missing(`field "${field}"`);
  }

  override docFreq(term: LocatedTerm): number {
    return this.known.docFreq(term) ?? missing(`term "${term.text}"`);
  }

  override expand(query: FuzzyQuery): readonly CloseTerm[] {
    return this.known.expansion(query) ?? missing(`"${query.term}~"`);
  }

  override joinValues(phase: JoinPhase): readonly JoinValue[] {
    return this.known.join(phase) ?? missing(`the join from "${phase.query.from}"`);
  }
}

function missing(what: string): never {
  throw new EngineError(
    'invalid-argument',
    `The statistics say nothing of ${what}: they are incomplete, or for another query.`,
  );
}
