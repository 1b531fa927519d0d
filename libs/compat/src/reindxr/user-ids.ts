import type { Query } from '@skerry/engine';

const literal = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '\\$&');

/** Turns a clause on ids within a user's folder into one on the index's ids, which start with `prefix`. */
export function withIdPrefix(prefix: string, clause: Query): Query {
  if (prefix === '' || !('field' in clause) || clause.field !== 'id') return clause;
  switch (clause.type) {
    case 'term':
      return { ...clause, term: prefix + clause.term };
    case 'fuzzy':
      return { ...clause, term: prefix + clause.term, prefixLength: [...prefix].length };
    case 'prefix':
      return { ...clause, prefix: prefix + clause.prefix };
    case 'wildcard':
      return { ...clause, pattern: literal(prefix) + clause.pattern };
    case 'regexp':
      return { ...clause, pattern: `${literal(prefix)}(${clause.pattern})` };
    case 'termRange': {
      const sides = (['gt', 'gte', 'lt', 'lte'] as const).filter((side) => clause[side] !== undefined);
      return { ...clause, ...Object.fromEntries(sides.map((side) => [side, `${prefix}${clause[side]}`])) };
    }
    default:
      return clause;
  }
}
