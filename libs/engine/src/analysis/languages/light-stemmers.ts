// Stemmers that only take off inflections: Harman's S-stemmer for English, and Savoy's for Spanish, German and Bulgarian.
import { brazilianStem } from './brazilian.js';
import type { Stemmer } from './snowball.js';

/** The first rule of a step that fits applies, if the word has at least so many letters. */
type Step = readonly (readonly [least: number, ending: RegExp, replacement: string])[];

function applying(...steps: readonly Step[]): Stemmer {
  return (given) =>
    steps.reduce((word, step) => {
      const rule = step.find(([least, ending]) => word.length >= least && ending.test(word));
      return rule ? word.replace(rule[1], rule[2]) : word;
    }, given);
}

const plainVowels = (word: string): string =>
  word.replace(/[àáâäèéêëìíîïòóôöùúûü]/g, (vowel) => vowel.normalize('NFD')[0]);

const english = applying([
  [3, /(?<=[^ae])ies$/, 'y'],
  [3, /(?<=[^use]|[^iaoe]e)s$/, ''],
]);

const spanishEndings = applying([
  [5, /(?<=es)es$/, ''],
  [5, /ces$/, 'z'],
  [5, /[aeo]s?$/, ''],
]);

const germanEndings = applying(
  [
    [6, /ern$/, ''],
    [5, /e[mnrs]$/, ''],
    [4, /e$|(?<=[bdfghklmnt])s$/, ''],
  ],
  [
    [6, /est$/, ''],
    [5, /e[rn]$|(?<=[bdfghklmnt])st$/, ''],
  ],
);

const bulgarianEndings = applying(
  [
    [7, /ият$/, ''],
    [6, /(?:ът|т[оеа]|ия)$/, ''],
    [5, /ят$/, ''],
  ],
  [
    [7, /(?<=о)вци$|ове$/, ''],
    [7, /еве$/, 'й'],
    [6, /ища$|та$/, ''],
    [6, /ци$/, 'к'],
    [6, /зи$/, 'г'],
    [6, /е(.)и$/, 'я$1'],
    [5, /си$/, 'х'],
    [5, /и$/, ''],
  ],
  [[4, /[аое]?я$|[аое]$/, '']],
  [[5, /ен$/, 'н']],
  [[6, /ъ(.)$/, '$1']],
);

/** They take words in lower case. */
export const LIGHT_STEMMERS = {
  english,
  spanish: (word) => (word.length < 5 ? word : spanishEndings(plainVowels(word))),
  german: (word) => germanEndings(plainVowels(word.replaceAll('ß', 'ss'))),
  bulgarian: (word) =>
    word.length < 4 ? word : word.length > 5 && word.endsWith('ища') ? word.slice(0, -3) : bulgarianEndings(word),
  brazilian: brazilianStem,
} satisfies Record<string, Stemmer>;

export type LightLanguage = keyof typeof LIGHT_STEMMERS;
