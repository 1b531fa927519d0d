import { snowballStemmer } from './snowball.js';

const portugueseStem = snowballStemmer('portuguese');

const withoutAccents = (word: string): string =>
  word
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');

/** The first that fits applies. They put back the accents by which Snowball knows an ending, and undo odd plurals. */
const ENDINGS: readonly (readonly [ending: RegExp, spelling: string])[] = [
  [/(?<=..)c(?:ao|oes)$/, 'ção'],
  [/(?<=.)(?:aos?|oes|aes)$/, 'ão'],
  [/(?<=..)ave(?:l|is)$/, 'ável'],
  [/(?<=..)ive(?:l|is)$/, 'ível'],
  [/(?<=..)encias?$/, 'ência'],
  [/(?<=..)ancias?$/, 'ância'],
  [/(?<=..)avamos$/, 'ávamos'],
  [/(?<=..)iamos$/, 'íamos'],
  [/(?<=..)assemos$/, 'ássemos'],
  [/(?<=..)essemos$/, 'êssemos'],
  [/(?<=..)issemos$/, 'íssemos'],
  [/(?<=..)ais$/, 'al'],
  [/(?<=...)eis$/, 'el'],
  [/(?<=..)ns$/, 'm'],
];

/** Like Lucene's Brazilian stemmer, it gives a word the same stem whether or not its accents were typed. */
export function brazilianStem(word: string): string {
  const plain = withoutAccents(word);
  const rule = ENDINGS.find(([ending]) => ending.test(plain));
  return withoutAccents(portugueseStem(rule ? plain.replace(...rule) : plain)) || word;
}
