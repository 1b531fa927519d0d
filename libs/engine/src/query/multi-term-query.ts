import type { FuzzyQuery, PrefixQuery, RegexpQuery, TermRangeQuery, WildcardQuery } from './query.js';

/** The queries that stand for a set of terms. */
export type MultiTermQuery = PrefixQuery | WildcardQuery | RegexpQuery | FuzzyQuery | TermRangeQuery;
