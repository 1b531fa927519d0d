import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EngineError } from '../../errors.js';
import { analyze } from '../analyze.js';

const terms = (text, options = {}) =>
  analyze(text, { analyzer: { tokenizer: { type: 'icu', ...options } } }).map(({ term }) => term);
const latin = (text, rules) => terms(text, { rules: { Latn: rules } });

describe('the icu tokenizer', () => {
  it('finds words by dictionary where there are no spaces', () => {
    expect(terms("Don't stop 3.5 北京大学")).toEqual(["Don't", 'stop', '3.5', '北京', '大学']);
    expect(terms('北京 x', { cjkAsWords: false })).toEqual(['北', '京', 'x']);
    expect(terms('ภาษาไทย')).toEqual(['ภาษา', 'ไทย']);
  });

  it('gives a script its own rules, and leaves the others theirs', () => {
    const rules = String.raw`!!forward; $Space = [\p{Whitespace}]; $Space; # no status
      [^$Space]+ {1};`;
    expect(latin('half-day trip, синий-кит', rules)).toEqual(['half-day', 'trip,', 'синий', 'кит']);
  });

  it('chains rules through their last character', () => {
    const rules = String.raw`$L = [\p{Word_Break = ALetter}]; $Dash = [\N{HYPHEN-MINUS}\u2010];
      $L {200}; $L $L {200}; (bug | 'BUG') $Dash [0-9]* {900};`;
    expect(latin('see BUG-12 well-known', `!!chain; ${rules}`)).toEqual(['see', 'BUG-12', 'well', 'known']);
    expect(latin('abcde', rules)).toEqual(['ab', 'cd', 'e']);
  });

  it('takes differences and intersections of sets, and no reverse rule', () => {
    expect(latin('abc ABC', '[[:Letter:] & [a-z] - [b]]+ {1}; !!reverse; .+ {1};')).toEqual(['a', 'c']);
  });

  it.each([
    ['a {1};\n$B;', 'line 2: $B is not defined'],
    ['a / b;', '"/" is not supported'],
    ['[\\p{Nonsense}];', 'the property "Nonsense"'],
    ['[a', 'end too early'],
    [`${'('.repeat(99)}a`, 'nest deeper'],
    [`$A=a a; ${'$A = $A $A;'.repeat(40)} $A;`, 'over 2048 terms'],
  ])('refuses %j', (rules, message) => {
    expect(() => latin('a', rules)).toThrow(message);
  });

  it('gives tokens or a typed error for any rules', () => {
    const piece = fc.constantFrom(
      ...String.raw`a b $A = ; ; [ ] ( ) | * + ? {1} - & ^ \ \p{L} !!chain . ' #`.split(' '),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
        try {
          for (const term of latin('ab ba', `${pieces.join('')};`)) expect('ab ba').toContain(term);
        } catch (error) {
          expect(error).toBeInstanceOf(EngineError);
        }
      }),
      { numRuns: 300 },
    );
  });
});
