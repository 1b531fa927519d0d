// Which terms each multi-term query stands for, decided term by term and with no automaton.
import type { MultiTermQuery } from '../query/multi-term-query.js';
import type { Bounds, FuzzyQuery } from '../query/query.js';

/** UTF-8 bytes sort as code points do; JavaScript's own order of strings does not. */
export const compareTerms = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));

export function isWithin<T>(value: T, { gt, gte, lt, lte }: Bounds<T>, compare: (a: T, b: T) => number): boolean {
  return (
    (gt === undefined || compare(value, gt) > 0) &&
    (gte === undefined || compare(value, gte) >= 0) &&
    (lt === undefined || compare(value, lt) < 0) &&
    (lte === undefined || compare(value, lte) <= 0)
  );
}

/** The edits from the query's term to this one, or `undefined` if it is too far. A swapped pair is not edited again. */
export function fuzzyEdits(query: FuzzyQuery, term: string): number | undefined {
  const { maxEdits = 2, prefixLength = 0, transpositions = true } = query;
  if (prefixLength >= query.term.length) return term === query.term ? 0 : undefined;
  const prefix = [...query.term].slice(0, prefixLength).join('');
  if (!term.startsWith(prefix)) return undefined;
  const a = [...query.term.slice(prefix.length)];
  const b = [...term.slice(prefix.length)];
  if (Math.abs(a.length - b.length) > maxEdits) return undefined;

  const edits: number[][] = [];
  for (let i = 0; i <= a.length; i++) {
    edits.push([i]);
    for (let j = 1; j <= b.length; j++) {
      if (i === 0) {
        edits[i][j] = j;
        continue;
      }
      const replaced = edits[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = transpositions && i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? edits[i - 2][j - 2] + 1 : Infinity;
      edits[i][j] = Math.min(edits[i - 1][j] + 1, edits[i][j - 1] + 1, replaced, swapped);
    }
  }
  return edits[a.length][b.length] <= maxEdits ? edits[a.length][b.length] : undefined;
}

function wildcardRegExp(pattern: string): RegExp {
  const source = pattern.replace(/\\?./gsu, (symbol) => {
    if (symbol === '*') return '.*';
    if (symbol === '?') return '.';
    return `\\u{${[...symbol].at(-1)!.codePointAt(0)!.toString(16)}}`;
  });
  return new RegExp(`^${source}$`, 'su');
}

/** A regexp must keep to the syntax that Lucene and JavaScript share. */
export function termMatcher(query: MultiTermQuery): (term: string) => boolean {
  switch (query.type) {
    case 'prefix':
      return (term) => term.startsWith(query.prefix);
    case 'termRange':
      return (term) => isWithin(term, query, compareTerms);
    case 'fuzzy':
      return (term) => fuzzyEdits(query, term) !== undefined;
    case 'wildcard':
    case 'regexp': {
      const regExp =
        query.type === 'regexp' ? new RegExp(`^(?:${query.pattern})$`, 'su') : wildcardRegExp(query.pattern);
      return (term) => regExp.test(term);
    }
  }
}
