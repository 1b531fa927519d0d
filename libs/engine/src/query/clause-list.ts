import type { Operator } from '../schema/schema.js';
import type { Query } from './query.js';

export type Modifier = 'required' | 'prohibited';
type Occur = 'must' | 'should' | 'mustNot';

export interface Clause {
  /** Absent when analysis left no term. */
  readonly query?: Query;
  /** A word that only some of the default fields index. Requiring it would hide the matches in the others. */
  readonly isPartlyDropped?: boolean;
}

/**
 * The clauses of one group, by Lucene's rules. `AND` and `OR` have no precedence: each only changes whether its two
 * neighbours are required.
 */
export class ClauseList {
  readonly #clauses: { query: Query; occur: Occur; staysOptional: boolean }[] = [];

  constructor(private readonly operator: Operator) {}

  add(conjunction: Operator | undefined, modifier: Modifier | undefined, { query, isPartlyDropped }: Clause): void {
    const previous = this.#clauses.at(-1);
    if (previous && previous.occur !== 'mustNot') {
      if (conjunction === 'and') previous.occur = 'must';
      if (conjunction === 'or' && this.operator === 'and') previous.occur = 'should';
    }
    if (!query) return;
    const staysOptional = isPartlyDropped === true && modifier === undefined;
    this.#clauses.push({ query, occur: this.#occur(conjunction, modifier), staysOptional });
  }

  toQuery(): Query | undefined {
    if (this.#clauses.length === 0) return undefined;
    if (this.#clauses.length === 1) {
      const [{ query, occur }] = this.#clauses;
      if (occur !== 'mustNot') return query;
      if (query.type === 'all') return { type: 'none' };
    }
    const groups: Partial<Record<Occur, Query[]>> = {};
    for (const { query, occur, staysOptional } of this.#clauses) {
      (groups[staysOptional ? 'should' : occur] ??= []).push(query);
    }
    return { type: 'boolean', ...groups };
  }

  #occur(conjunction: Operator | undefined, modifier: Modifier | undefined): Occur {
    if (modifier === 'prohibited') return 'mustNot';
    if (this.operator === 'and') return conjunction === 'or' ? 'should' : 'must';
    return modifier === 'required' || conjunction === 'and' ? 'must' : 'should';
  }
}
