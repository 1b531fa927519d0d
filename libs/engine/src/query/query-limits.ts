import { EngineError } from '../errors.js';
import type { Query } from './query.js';

export interface QueryLimits {
  /** The length of a query's text in UTF-8. Default 65,536. */
  readonly maxBytes?: number;
  /** Words, patterns and ranges in the whole query. Default 1,024. */
  readonly maxClauses?: number;
  /** Parentheses, or query objects, inside each other. Default 64. */
  readonly maxDepth?: number;
}

export const DEFAULT_MAX_BYTES = 65_536;
const DEFAULT_MAX_CLAUSES = 1024;
export const DEFAULT_MAX_DEPTH = 64;
/** A word counts as one clause for each so many default fields that it searches. */
const FIELDS_PER_CLAUSE = 16;

export const tooComplex = (problem: string, position?: number): EngineError =>
  new EngineError('too-complex', `The query ${problem}.`, { position });

/** Counts a query's clauses, through all the texts and objects that it is made of. */
export class ClauseBudget {
  private spent = 0;

  constructor(private readonly limit = DEFAULT_MAX_CLAUSES) {}

  /** Gives false, and spends nothing, if there is no room. */
  trySpend(clauses: number): boolean {
    if (Math.round(this.spent + clauses) > this.limit) return false;
    this.spent += clauses;
    return true;
  }

  spend(clauses: number, position?: number): void {
    if (!this.trySpend(clauses)) throw tooComplex(`has more clauses than the limit of ${this.limit}`, position);
  }
}

/** What an analysed word or phrase costs, when it was searched for in so many fields. */
export function clauseCount(query: Query, fields = 1): number {
  return termCount(query) / Math.min(fields, FIELDS_PER_CLAUSE);
}

function termCount(query: Query): number {
  switch (query.type) {
    case 'boolean':
      return [...(query.must ?? []), ...(query.should ?? [])].reduce((sum, clause) => sum + termCount(clause), 0);
    case 'phrase':
    case 'synonym':
    case 'multiPhrase':
      return query.terms.flat().length;
    default:
      return 1;
  }
}
