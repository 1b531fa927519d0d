import type { MultiTermQuery } from '../query/multi-term-query.js';
import type { Query, SpanClause, SpanQuery } from '../query/query.js';

export interface PhraseClause {
  readonly kind: 'phrase';
  /** The terms that each word may be. */
  readonly words: readonly (readonly string[])[];
  readonly positions?: readonly number[];
  readonly slop?: number;
}

/** A part of a query that matches words of a text. */
export type Clause =
  | { readonly kind: 'terms'; readonly terms: readonly string[] }
  | { readonly kind: 'pattern'; readonly query: MultiTermQuery }
  | { readonly kind: 'span'; readonly query: SpanQuery }
  | PhraseClause;

/** Without `excluded`, only the terms that can be part of a match. */
export function spanTerms(query: SpanClause, excluded: boolean): { field: string; term: string }[] {
  switch (query.type) {
    case 'term':
      return [query];
    case 'spanNear':
    case 'spanOr':
      return query.clauses.flatMap((clause) => spanTerms(clause, excluded));
    case 'spanNot':
      return [query.include, ...(excluded ? [query.exclude] : [])].flatMap((clause) => spanTerms(clause, excluded));
    case 'spanFirst':
    case 'spanFieldMask':
      return spanTerms(query.query, excluded);
  }
}

/** A span that is masked over two fields cannot be matched within one, so there its terms count by themselves. */
function spanClause(query: SpanQuery, field: string): Clause | undefined {
  const isHere = (term: { field: string }): boolean => term.field === field;
  if (spanTerms(query, true).every(isHere)) return { kind: 'span', query };
  const terms = spanTerms(query, false).filter(isHere);
  return terms.length > 0 ? { kind: 'terms', terms: terms.map(({ term }) => term) } : undefined;
}

function gather(query: Query, field: string, found: Clause[]): void {
  const gatherAll = (queries: readonly Query[] = []): void => queries.forEach((each) => gather(each, field, found));
  const add = (clause: Clause | undefined | false): void => void (clause && found.push(clause));
  switch (query.type) {
    case 'boolean':
      return [query.must, query.should, query.filter].forEach(gatherAll);
    case 'disjunctionMax':
      return gatherAll(query.queries);
    case 'constantScore':
    case 'functionScore':
    case 'toParent':
    case 'toChild':
      return gather(query.query, field, found);
    case 'term':
    case 'payloadTerm':
      return add(query.field === field && { kind: 'terms', terms: [query.term] });
    case 'termSet':
    case 'synonym':
      return add(query.field === field && { kind: 'terms', terms: query.terms });
    case 'phrase':
    case 'multiPhrase': {
      const words = query.terms.map((terms) => (typeof terms === 'string' ? [terms] : terms));
      return add(query.field === field && { kind: 'phrase', words, positions: query.positions, slop: query.slop });
    }
    case 'spanNear':
    case 'spanOr':
    case 'spanNot':
    case 'spanFirst':
    case 'spanFieldMask':
      return add(spanClause(query, field));
    case 'prefix':
    case 'wildcard':
    case 'regexp':
    case 'fuzzy':
    case 'termRange':
      return add(query.field === field && { kind: 'pattern', query });
    case 'all':
    case 'none':
    case 'range':
    case 'exists':
    case 'expressionRange':
    case 'geoBox':
    case 'geoDistance':
    case 'geoPolygon':
    case 'join':
      return;
    default:
      query satisfies never;
  }
}

const keyOf = (clause: Clause): string =>
  JSON.stringify('query' in clause ? { ...clause.query, boost: undefined } : clause);

/** The distinct clauses on a field, without the negated ones. */
export function clausesOn(query: Query, field: string): Clause[] {
  const found: Clause[] = [];
  gather(query, field, found);
  return found.length < 2 ? found : [...new Map(found.map((clause) => [keyOf(clause), clause])).values()];
}
