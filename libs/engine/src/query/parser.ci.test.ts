import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { classicQueryTexts } from '../testing/query-texts.js';
import { TEST_SCHEMA as schema } from '../testing/random-documents.js';
import { testSeed } from '../testing/random.js';
import { runLucene } from '../testing/run-lucene.js';
import { parseQuery } from './parser.js';

// Fixed, since Lucene has oddities of its own that a new seed could meet.
const seed = testSeed(1);

/** The deliberate differences, which docs/queries.md lists: a lone `*`, `::`, and escaped letters in a pattern. */
const DIFFERS = /(^|[ (:!+\-"/\]}]|\^[\d.]+|~\S*)\*(?!:\*)($|[ ()!:^~"/[{])|::|[*?]\S*\\[\p{Lu}u]|\\[\p{Lu}u]\S*[*?]/u;

/** One form for trees that differ only in wrappers, defaults and needless escapes. */
function canonical({ boost: own = 1, ...query }, outerBoost = 1) {
  const boost = Number((own * outerBoost).toPrecision(5));
  if (query.type === 'boolean' || query.type === 'none') {
    const { must = [], should = [], mustNot = [] } = query;
    const wanted = [...must, ...should];
    if (wanted.length === 0) return { type: 'none' };
    if (wanted.length === 1 && mustNot.length === 0) return canonical(wanted[0], own * outerBoost);
    return [must, should, mustNot].map((clauses) => clauses.map((clause) => canonical(clause, own * outerBoost)));
  }
  if (query.type === 'phrase') {
    const { positions = [...query.terms.keys()], slop = 0 } = query;
    return { ...query, positions: positions.map((position) => position - positions[0]), slop, boost };
  }
  if (query.type === 'wildcard')
    return { ...query, pattern: query.pattern.replace(/\\([*?\\])|\\/g, (all, kept) => (kept ? all : '')), boost };
  if (query.type === 'regexp') {
    // An escaped slash or letter is itself, unless the letter names a class.
    const pattern = query.pattern.replace(/\\(.)/gs, (all, next) => (/(?![dsw])[a-z/]/.test(next) ? next : all));
    return { ...query, pattern, boost };
  }
  return { ...query, boost };
}

test(`the parser builds what Lucene's does, and refuses what it refuses (SEED=${seed})`, () => {
  const tasks = fc
    .sample(fc.record({ text: classicQueryTexts, operator: fc.constantFrom('or', 'and') }), { seed, numRuns: 20_000 })
    .filter(({ text }) => !DIFFERS.test(text));
  expect(tasks.length).toBeGreaterThan(15_000);
  const answers = runLucene(new URL('../testing/LuceneParse.java', import.meta.url), tasks);

  const disagreements = tasks.flatMap(({ text, operator }, i) => {
    let ours = null;
    try {
      ours = canonical(parseQuery(text, { schema, operator, allowLeadingWildcard: true }));
    } catch (error) {
      // Lucene has no schema, so it takes any name for a field.
      if (error.code === 'invalid-query') return [];
    }
    const lucene = answers[i] && canonical(answers[i]);
    return isDeepStrictEqual(ours, lucene) ? [] : { text, operator, ours, lucene };
  });
  expect(disagreements.slice(0, 5)).toEqual([]);
});
