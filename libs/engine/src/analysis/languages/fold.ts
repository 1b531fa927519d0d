// Makes the spellings of a word that readers take for the same into one. It is the same for every language, so a
// query needs it only once.
import { lowerCase } from '../characters.js';

const NEEDS_FOLDING = /[^ -&(-~]/;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const APOSTROPHES = /[\u2018\u2019\u02bc]/g;

/** The articles, pronouns and conjunctions that French, Italian and Catalan join to a word that starts with a vowel. */
const ELISION =
  /^(?:[cdjlmnst]|(?:jus|lors|puis|quoi)?qu|un|quest|(?:a|co|da|de|ne|que|su)ll)'(?=[aeiouyhàâäæèéêëìíîïòóôöœùúû])/;

/** Lower-cases, composes accents, and replaces ligatures, wide letters and other compatibility forms. */
export function foldText(text: string): string {
  if (!NEEDS_FOLDING.test(text)) return text.toLowerCase();
  return lowerCase(text.replace(INVISIBLE, '').normalize('NFKC'))
    .replace(APOSTROPHES, "'")
    .replaceAll('i\u0307', 'i')
    .replaceAll('ς', 'σ')
    .normalize('NFC')
    .replace(ELISION, '');
}

/** A word that is all invisible stays as it is, since a term cannot be empty. */
export const foldWord = (word: string): string => foldText(word) || word;
