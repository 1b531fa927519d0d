// The properties and character names that break rules can use.
import { isSouthEastAsian, wordBreakOf } from '../characters.js';

export type CharacterSet = (character: string) => boolean;

const matching =
  (pattern: RegExp): CharacterSet =>
  (character) =>
    pattern.test(character);

const breaking =
  (...kinds: readonly string[]): CharacterSet =>
  (character) =>
    kinds.includes(wordBreakOf(character));

const isFormat = matching(/(?![\u200b-\u200d])\p{Cf}/u);
const isExtending = breaking('extend', 'skinTone');

/** Those that regular expressions do not know. As in ICU, case, spaces and underscores mean nothing in a name. */
const OWN_PROPERTIES = new Map<string, CharacterSet>([
  ['wordbreak=cr', matching(/\r/)],
  ['wordbreak=lf', matching(/\n/)],
  ['wordbreak=newline', matching(/[\v\f\u0085\u2028\u2029]/)],
  ['wordbreak=extend', (character) => isExtending(character) && !isFormat(character)],
  ['wordbreak=format', isFormat],
  ['wordbreak=zwj', matching(/\u200d/)],
  ['wordbreak=katakana', breaking('katakana')],
  ['wordbreak=aletter', breaking('letter')],
  ['wordbreak=hebrewletter', breaking('hebrewLetter')],
  ['wordbreak=singlequote', breaking('singleQuote')],
  ['wordbreak=doublequote', breaking('doubleQuote')],
  ['wordbreak=midnumlet', breaking('midEither')],
  ['wordbreak=midletter', breaking('midLetter')],
  ['wordbreak=midnum', breaking('midNumber')],
  ['wordbreak=numeric', breaking('digit')],
  ['wordbreak=extendnumlet', breaking('connector')],
  ['wordbreak=regionalindicator', breaking('regionalIndicator')],
  ['linebreak=complexcontext', isSouthEastAsian],
  ['graphemeclusterbreak=control', matching(/(?![\r\n\u200c\u200d])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u)],
  ['decompositiontype=wide', matching(/[\u3000\uff01-\uff60\uffe0-\uffe6]/)],
  ['whitespace', matching(/\p{White_Space}/u)],
]);

const NAMED_CHARACTERS = new Map(
  Object.entries({
    'HYPHEN-MINUS': '-',
    HYPHEN: '\u2010',
    'NON-BREAKING HYPHEN': '\u2011',
    'FIGURE DASH': '\u2012',
    'EN DASH': '\u2013',
    'EM DASH': '\u2014',
    'MINUS SIGN': '\u2212',
    'SMALL HYPHEN-MINUS': '\ufe63',
    'FULLWIDTH HYPHEN-MINUS': '\uff0d',
    APOSTROPHE: "'",
    'FULL STOP': '.',
    COMMA: ',',
    COLON: ':',
    SOLIDUS: '/',
    'LOW LINE': '_',
    'NUMBER SIGN': '#',
    'PLUS SIGN': '+',
    'COMMERCIAL AT': '@',
    SPACE: ' ',
  }),
);

export const characterNamed = (name: string): string | undefined => NAMED_CHARACTERS.get(name.trim().toUpperCase());

/** For `Letter`, `Latin`, `script = Hiragana` or `Word_Break = ALetter`. */
export function propertySet(given: string): CharacterSet | undefined {
  const name = given.replace(/\s/g, '');
  const own = OWN_PROPERTIES.get(name.toLowerCase().replace(/[_-]/g, '').replace(/^wb=/, 'wordbreak='));
  if (own || !/^\w+(=\w+)?$/.test(name)) return own;
  for (const spelling of [name.replace(/^script=/i, 'sc='), `sc=${name}`]) {
    try {
      return matching(new RegExp(`\\p{${spelling}}`, 'u'));
    } catch {
      // It is not known in this spelling.
    }
  }
  return undefined;
}
