import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Schema } from '../../schema/schema.js';
import { testSeed } from '../../testing/random.js';
import { analyze } from '../analyze.js';
import { createAnalyzer } from '../analyzers.js';

const spaced = (...filters) => ({ tokenizer: 'whitespace', filters });
const stripped = (...charFilters) => ({ charFilters, tokenizer: 'standard' });
const synonyms = (...rules) => ({ type: 'synonyms', rules });

/** Each token as `term@position`, with `+length` if it covers several. */
const graph = (text, analyzer, search = false) =>
  analyze(text, { analyzer, search })
    .map(({ term, position, positionLength }) => `${term}@${position}${positionLength ? `+${positionLength}` : ''}`)
    .join(' ');

describe('tokens', () => {
  it.each([
    [{ tokenizer: 'standard' }, 'The U.S. wi-fi', 'The@0 U.S@1 wi@2 fi@3'],
    [{ tokenizer: { type: 'standard', maxLength: 3 } }, 'abcde.fg', 'abc@0 de@1 fg@2'],
    [{ tokenizer: { type: 'whitespace', maxLength: 2 } }, 'a😀b c', 'a😀@0 b@1 c@2'],
    [{ tokenizer: 'letter' }, "it's 4u", 'it@0 s@1 u@2'],
    [{ tokenizer: 'keyword' }, ' a b', ' a b@0'],
    [{ tokenizer: { type: 'pattern', pattern: ', *' } }, ',a b, c', 'a b@0 c@1'],
    [{ tokenizer: { type: 'pattern', pattern: '"(.*?)"|x', group: 1 } }, '"a" x "b"', 'a@0 b@1'],
    [{ tokenizer: { type: 'ngram', min: 2, max: 3 } }, 'a😀c', 'a😀@0 a😀c@1 😀c@2'],
    [{ tokenizer: 'edgeNgram' }, 'abc', 'a@0 ab@1'],
    [spaced({ type: 'stop', words: 'german', ignoreCase: true }), 'Der Hund und Katze', 'Hund@1 Katze@3'],
    [
      spaced({ type: 'keywordMarker', words: ['dogs'], pattern: 'c.*' }, 'porter'),
      'dogs cats Rats',
      'dogs@0 cats@1 Rat@2',
    ],
    [spaced('possessive', { type: 'snowball', language: 'spanish' }), "corriendo's", 'corr@0'],
    [spaced({ type: 'asciiFolding', preserveOriginal: true }), 'Straße a', 'Strasse@0 Straße@0 a@1'],
    [spaced('asciiFolding'), 'cafe\u0301', 'cafe@0'],
    [spaced({ type: 'length', min: 2, max: 3 }), 'a bb cccc ddd', 'bb@1 ddd@3'],
    [spaced({ type: 'edgeNgram', min: 2, max: 3 }), 'a abcd', 'ab@1 abc@1'],
    [spaced('wordDelimiter'), "PowerShot500 -- O'Neil's x", 'Power@0 Shot@1 500@2 O@4 Neil@5 x@6'],
    [spaced({ type: 'wordDelimiter', catenateWords: true }), 'wi-fi x', 'wi@0 wifi@0+2 fi@1 x@2'],
    [spaced(synonyms({ from: ['a b c', 'a'], to: ['z'] })), 'a b c a b', 'z@0 z@1 b@2'],
    [spaced(synonyms(['ny', 'new york', 'the big apple'])), 'ny x', 'new@0 the@0 ny@0+3 york@1+2 big@1 apple@2 x@3'],
    [spaced('stop', synonyms(['usa', 'states of america'])), 'states in america x', 'usa@0+3 states@0 america@2 x@3'],
    [spaced('lowercase', synonyms(['__proto__', 'Constructor'])), 'constructor', '__proto__@0 constructor@0'],
  ])('%j on %j', (analyzer, text, expected) => {
    expect(graph(text, analyzer)).toBe(expected);
  });

  it('keeps readings apart for a query', () => {
    const analyzer = spaced(synonyms(['ny', 'new york', 'big apple']));
    expect(graph('ny x', analyzer, true)).toBe('new@0 big@0+2 ny@0+3 york@1+2 apple@2 x@3');
  });

  it('reads payloads', () => {
    expect(analyze('a|0.1 b', { analyzer: spaced('delimitedPayload') })).toEqual([
      { term: 'a', position: 0, start: 0, end: 5, payload: Math.fround(0.1) },
      { term: 'b', position: 1, start: 6, end: 7 },
    ]);
  });
});

describe('offsets', () => {
  it.each([
    [stripped('html'), '<p id="a>b">caf&eacute;</p><b>wo</b>rd<br>x&nbsp;y', 'café=caf&eacute; word=wo</b>rd x=x y=y'],
    [
      stripped('html'),
      'a<script>b<i></script>c<!-- d -->e <![CDATA[f]]> 1<2 &bogus;',
      'a=a ce=c<!-- d -->e f=f 1=1 2=2 bogus=bogus',
    ],
    [
      stripped({ type: 'mapping', mappings: { '-': '', '&': ' and ', '--': ' ' } }),
      '-e-mail- a&b--c',
      'email=e-mail a=a and=& b=b c=c',
    ],
    [stripped({ type: 'patternReplace', pattern: '(\\pL)(\\d)', replacement: '$1 $2' }), '𐐨1 ab2', '𐐨=𐐨 1=1 ab=ab 2=2'],
    [stripped('html', { type: 'mapping', mappings: { ß: 'ss' } }), '<i>Ma&szlig;</i> x', 'Mass=Ma&szlig; x=x'],
  ])('%j on %j', (analyzer, text, expected) => {
    const tokens = analyze(text, { analyzer });
    expect(tokens.map(({ term, start, end }) => `${term}=${text.slice(start, end)}`).join(' ')).toBe(expected);
  });
});

it('takes the fast path only where it gives the same tokens', () => {
  const marker = { type: 'keywordMarker', words: ['runs'] };
  const filter = fc.constantFrom('lowercase', 'lowercase', 'stop', 'porter', 'possessive', 'asciiFolding', marker, {
    type: 'length',
    min: 2,
  });
  const text = fc.string({
    unit: fc.constantFrom(' ', ' ', 'The', 'the', 'Runs', 'runs', "'S", 'É', 'İ', 'a'),
    size: 'small',
  });
  const agrees = (filters, value) => {
    const general = createAnalyzer({
      charFilters: [{ type: 'mapping', mappings: {} }],
      tokenizer: 'standard',
      filters,
    });
    const tokens = createAnalyzer({ tokenizer: 'standard', filters }).tokens(value);
    const plain = ({ term, position, start, end }) => [term, position, start, end];
    expect(tokens.map(plain)).toEqual(general.tokens(value).map(plain));
  };
  fc.assert(fc.property(fc.array(filter, { maxLength: 4 }), text, agrees), { seed: testSeed(), numRuns: 300 });
  expect(
    createAnalyzer({ tokenizer: 'standard', filters: ['possessive', 'lowercase', 'stop', 'porter'] }).words,
  ).toBeDefined();
});

it('matches a pattern that would make a backtracking engine run for ever', () => {
  const analyzer = { tokenizer: { type: 'pattern', pattern: '(a+)+b', group: 0 } };
  expect(analyze(`${'a'.repeat(500)} aab`, { analyzer }).map(({ term }) => term)).toEqual(['aab']);
});

it.each([
  [null, /must be a name or a chain/],
  [{}, /needs a "tokenizer"/],
  [{ tokenizer: 'standard', filter: [] }, /unknown key "filter"/],
  [{ tokenizer: 'constructor' }, /no tokenizer type "constructor"/],
  [{ tokenizer: 'standard', filters: 'lowercase' }, /"filters" must be an array/],
  [{ tokenizer: 'pattern' }, /needs "pattern"/],
  [{ tokenizer: { type: 'pattern', pattern: '(a)\\1' } }, /not valid in RE2's syntax/],
  [{ tokenizer: { type: 'pattern', pattern: 'a', group: 1 } }, /has no group 1/],
  [{ tokenizer: { type: 'ngram', min: 3 } }, /"min" of 3 is above the "max" of 2/],
  [spaced({ type: 'porter', language: 'x' }), /unknown option "language"/],
  [spaced({ type: 'snowball', language: 'klingon' }), /one of english, arabic/],
  [spaced('stop', synonyms(['the', 'a'])), /leaves no word of the synonym "the"/],
  [spaced(synonyms({ from: ['a'] })), /needs "rules"/],
  [spaced({ type: 'custom', name: 'data:text/javascript,throw 1' }), /No filter .* is registered/],
  [spaced({ type: 'custom', name: 'x', module: 'file:///x.js' }), /unknown option "module"/],
])('refuses the chain %j', (analyzer, message) => {
  expect(() => new Schema({ fields: { body: { type: 'text', analyzer } } })).toThrow(message);
});

it('shows the tokens of a field', () => {
  const schema = new Schema({
    fields: {
      body: { type: 'text', analyzer: 'english', searchAnalyzer: 'standard' },
      any: { type: 'text', languageField: 'lang' },
      lang: { type: 'keyword' },
      year: { type: 'long' },
    },
  });
  const terms = (options) => analyze('Häuser runs', { schema, ...options }).map(({ term }) => term);
  expect(terms({ field: 'body' })).toEqual(['häuser', 'run']);
  expect(terms({ field: 'body', search: true })).toEqual(['häuser', 'runs']);
  expect(terms({ field: 'any', language: 'de' })).toEqual(['haus', 'run']);
  expect(terms({ field: 'lang' })).toEqual(['Häuser runs']);
  expect(() => terms({ field: 'year' })).toThrow(/is long/);
  expect(() => terms({ field: 'none' })).toThrow(/no field "none"/);
  expect(() => terms({ field: 'body', analyzer: 'english' })).toThrow(/either/);
});
