import { exactJson } from '@skerry/api';
import type { Query } from '@skerry/engine';

const SIGNS = { must: '+', filter: '#', mustNot: '-', should: '' } as const;

function unboosted(query: Query): string {
  const field = 'field' in query ? `${query.field.replace(/\$.*/, '')}:` : '';
  switch (query.type) {
    case 'all':
      return '*:*';
    case 'boolean':
      return Object.entries(SIGNS)
        .flatMap(([occur, sign]) =>
          (query[occur as keyof typeof SIGNS] ?? []).map((clause) => sign + queryString(clause, true)),
        )
        .join(' ');
    case 'term':
      return field + query.term;
    case 'phrase':
      return `${field}"${query.terms.join(' ')}"${query.slop ? `~${query.slop}` : ''}`;
    case 'prefix':
      return `${field}${query.prefix}*`;
    case 'wildcard':
      return field + query.pattern;
    default:
      return exactJson({ ...query, boost: undefined });
  }
}

/** About as Lucene prints a query. Unlike `printQuery`, it takes any query, and analyses nothing on the event loop. */
export function queryString(query: Query, isClause = false): string {
  const text = unboosted(query);
  if (query.boost !== undefined && query.boost !== 1) return `(${text})^${query.boost}`;
  return isClause && query.type === 'boolean' ? `(${text})` : text;
}
