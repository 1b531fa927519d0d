import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fuzzyEdits, termMatcher } from '../testing/term-matchers.js';
import { DEAD } from './automaton.js';
import { automatonFor } from './compile.js';
import { runAutomaton } from './run.js';

const LETTERS = ['a', 'b', 'c', '\uFB01', '😀'];
const stringOf = (units, maxLength, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength, size: 'max' });

function allStrings(letters, maxLength) {
  if (maxLength === 0) return [''];
  const shorter = allStrings(letters, maxLength - 1);
  return ['', ...letters.flatMap((letter) => shorter.map((rest) => letter + rest))];
}
const TERMS = [...allStrings(LETTERS, 4), '\0', 'a\0', '\u{10FFFF}', 'a*', '?', '\\', 'a\\', 'd', 'ad'];

function deadStates({ classStarts: { length: classes }, transitions, accepts }) {
  const dead = new Set([...accepts.keys()].filter((state) => !accepts[state]));
  const leadsToLife = (state) =>
    transitions.subarray(state * classes, (state + 1) * classes).some((next) => next !== DEAD && !dead.has(next));
  for (let before = -1; before !== dead.size;) {
    before = dead.size;
    for (const state of [...dead].reverse()) if (leadsToLife(state)) dead.delete(state);
  }
  return [...dead];
}

function expectTerms(query, matches = termMatcher(query), terms = TERMS) {
  const automaton = automatonFor(query);
  expect(terms.filter((term) => runAutomaton(automaton, term) > 0 !== matches(term))).toEqual([]);
  const acceptsNothing = automaton.accepts.length === 1 && automaton.transitions.every((next) => next === DEAD);
  if (!acceptsNothing) expect(deadStates(automaton)).toEqual([]);
}

const regexp = (pattern) => ({ type: 'regexp', pattern });

test('a prefix accepts the terms that start with it', () => {
  const prefixes = stringOf([...LETTERS, '\0', '\u{10FFFF}'], 3);
  fc.assert(fc.property(prefixes, (prefix) => expectTerms({ type: 'prefix', prefix })));
});

test('a wildcard accepts what the same regular expression does', () => {
  const patterns = stringOf(['a', 'b', '😀', '*', '*', '?', '\\'], 6);
  fc.assert(
    fc.property(patterns, (pattern) => expectTerms({ type: 'wildcard', pattern })),
    { numRuns: 300 },
  );
});

test('a wildcard may be longer than a machine word', () => {
  fc.assert(
    fc.property(stringOf(LETTERS, 32, 24), stringOf(['a', 'b', '*', '?'], 5), (start, end) => {
      const query = { type: 'wildcard', pattern: start + end };
      const terms = allStrings(['a', 'b'], 5).map((term) => start + term);
      expectTerms(query, termMatcher(query), terms);
    }),
  );
});

test('a term range accepts by code point order', () => {
  const bound = (...keys) => fc.tuple(fc.constantFrom(...keys, 'open'), stringOf([...LETTERS, '\0'], 3));
  fc.assert(
    fc.property(bound('gt', 'gte'), bound('lt', 'lte'), (lower, upper) =>
      expectTerms({ type: 'termRange', ...Object.fromEntries([lower, upper]) }),
    ),
    { numRuns: 200 },
  );
});

test('a fuzzy term tells the fewest edits', () => {
  const queries = fc.record({
    type: fc.constant('fuzzy'),
    term: stringOf(['a', 'b', '😀'], 7),
    maxEdits: fc.constantFrom(0, 1, 2),
    prefixLength: fc.constantFrom(0, 0, 1, 3),
    transpositions: fc.boolean(),
  });
  const terms = [...allStrings(['a', 'b', '😀'], 6), ...TERMS];
  fc.assert(
    fc.property(queries, (query) => {
      const automaton = automatonFor(query);
      expect(terms.filter((term) => runAutomaton(automaton, term) !== (fuzzyEdits(query, term) ?? -1) + 1)).toEqual([]);
      expect(deadStates(automaton)).toEqual([]);
    }),
    { numRuns: 150 },
  );
});

test('a fuzzy term may be as long as a word', () => {
  const term = 'abcdefghijklmnopq'.repeat(15);
  expect(runAutomaton(automatonFor({ type: 'fuzzy', term }), `ba${term.slice(2, -1)}`)).toBe(3);
});

describe('a regular expression', () => {
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', 'b', '😀', '.', '[ab]', '[^a]', '[b-\uFB01]', '()', '\\w', '\\W', '\\*'),
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => a + b),
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => `(${a}|${b})`),
      fc.tuple(tie('pattern'), fc.constantFrom('*', '+', '?', '{2}', '{0,2}', '{2,}')).map(([a, b]) => `(${a})${b}`),
    ),
  }));

  test("agrees with JavaScript's", () => {
    fc.assert(
      fc.property(pattern, (text) => expectTerms(regexp(text))),
      { numRuns: 300 },
    );
  });

  test('intersects and complements', () => {
    fc.assert(
      fc.property(pattern, pattern, (wanted, unwanted) => {
        const [isWanted, isUnwanted] = [wanted, unwanted].map((text) => termMatcher(regexp(text)));
        expectTerms(regexp(`${wanted}&~(${unwanted})`), (term) => isWanted(term) && !isUnwanted(term));
      }),
    );
  });

  test('takes intervals of numbers', () => {
    const numerals = allStrings([...'0123456789'], 3);
    fc.assert(
      fc.property(fc.nat(300), fc.nat(300), (a, b) => {
        const widthFits = (term) => (`${a}`.length === `${b}`.length ? term.length === `${a}`.length : term !== '');
        const matches = (term) => widthFits(term) && +term >= Math.min(a, b) && +term <= Math.max(a, b);
        expectTerms(regexp(`<${a}-${b}>`), matches, numerals);
      }),
    );
  });

  test.each([
    ['', ['']],
    ['#', []],
    ['"a*"|d', ['a*', 'd']],
    ['@d', ['d', 'ad']],
    ['?', ['?']],
    ['a{2,1}', []],
  ])('%j accepts %j', (text, terms) => expectTerms(regexp(text), (term) => terms.includes(term)));

  test.each(['(a', 'a)', '[a', '[b-a]', 'a{', 'a{1', 'a|', '"a', '<a>', '<1-', 'a\\', '~'])('%j is refused', (text) => {
    expect(() => automatonFor(regexp(text))).toThrow(expect.objectContaining({ code: 'invalid-query' }));
  });
});

test.each([
  regexp('[ab]*a[ab]{20}'),
  regexp('a{1000}{1000}'),
  regexp('a?'.repeat(30_000)),
  regexp('('.repeat(30_000)),
  regexp(`a${'{1,2}'.repeat(10_000)}`),
  { type: 'wildcard', pattern: `*a${'?'.repeat(20)}` },
  { type: 'fuzzy', term: String.fromCodePoint(...Array.from({ length: 5000 }, (_, i) => 0x4e00 + i)) },
])('a huge automaton is refused (%#)', (query) => {
  expect(() => automatonFor(query)).toThrow(expect.objectContaining({ code: 'too-complex' }));
});
