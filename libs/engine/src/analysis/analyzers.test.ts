import { describe, expect, it } from 'vitest';
import { analyzerNamed } from './analyzers.js';

const standard = analyzerNamed('standard');
const english = analyzerNamed('english');
const terms = (text, analyzer = standard) => analyzer.tokens(text).map((token) => token.term);

describe('standard', () => {
  it.each([
    ['', []],
    [' .,- ___ ', []],
    ['The QUICK brown-fox.', ['the', 'quick', 'brown', 'fox']],
    ["foo_bar 3.14 can't a.b", ['foo_bar', '3.14', "can't", 'a.b']],
    ['1,000;5 a,b a:b 1:2 a.1 v2.x a..b', ['1,000;5', 'a', 'b', 'a:b', '1', '2', 'a', '1', 'v2', 'x', 'a', 'b']],
    ['__init__ _1 a_.b', ['__init__', '_1', 'a_', 'b']],
    ['Café cafe\u0301 l’été soft\u00adhyphen', ['café', 'cafe\u0301', 'l’été', 'soft\u00adhyphen']],
    ['ΟΔΟΣ İZ \u{10400}', ['οδοσ', 'iz', '\u{10428}']],
    ['東京はカタカナabc 한국어 말', ['東', '京', 'は', 'カタカナ', 'abc', '한국어', '말']],
    ['ภาษาไทย๑๒ ok', ['ภาษาไทย', '๑๒', 'ok']],
    ['צה"ל ג\' a"b', ['צה"ל', "ג'", 'a', 'b']],
    ['👩‍👩‍👧👍🏽🇧🇷🇵 #\ufe0f\u20e3 #', ['👩‍👩‍👧', '👍🏽', '🇧🇷', '#\ufe0f\u20e3']],
    ['a\ud800b\0c', ['a', 'b', 'c']],
  ])('splits %j', (text, expected) => {
    expect(terms(text)).toEqual(expected);
  });

  it('gives offsets in UTF-16 units', () => {
    expect(standard.tokens('É 😀 \u{10400}b.')).toEqual([
      { term: 'é', position: 0, start: 0, end: 1 },
      { term: '😀', position: 1, start: 2, end: 4 },
      { term: '\u{10428}b', position: 2, start: 5, end: 8 },
    ]);
  });

  it('cuts a long word every 255 units, but not inside a surrogate pair', () => {
    const lengths = (text) => terms(text).map((term) => term.length);
    expect(lengths('a'.repeat(600))).toEqual([255, 255, 90]);
    expect(lengths('é'.repeat(256))).toEqual([255, 1]);
    expect(lengths('\u{10400}'.repeat(130))).toEqual([254, 6]);
    expect(lengths(`${'_'.repeat(1000)}ab`)).toEqual([255, 1]);
  });

  it('normalizes as it lower-cases words', () => {
    expect(standard.normalize('ΟΔΟΣ İZ*')).toBe('οδοσ iz*');
  });
});

describe('english', () => {
  it('drops possessives and stop words, and stems', () => {
    expect(terms("The DOG'S owners’s go running, it's said", english)).toEqual(['dog', 'owner', 'go', 'run', 'said']);
  });

  it('leaves a gap for a dropped word', () => {
    expect(english.tokens('king of the hill').map((token) => token.position)).toEqual([0, 3]);
  });
});

it('refuses an unknown analyzer by name', () => {
  expect(() => analyzerNamed('__proto__')).toThrow(/no analyzer "__proto__".*standard, english/);
});
