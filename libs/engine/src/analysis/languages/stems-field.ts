// A text field with a `languageField` is indexed twice. Under its own name it holds every document's unstemmed words,
// which patterns search. Each document's stems go to one more field, which belongs to its language.
import { languageOf, type Language } from './languages.js';

/** U+2063 is an invisible separator, so an explanation shows `body@pt`, which a field of the schema may be named. */
const SEPARATOR = '\u2063@';

export const stemsField = (field: string, { code }: Pick<Language, 'code'>): string => field + SEPARATOR + code;

export const isStemsField = (name: string): boolean => name.includes(SEPARATOR);

/** The inverse of `stemsField`. */
export function stemsFieldParts(name: string): { field: string; language: Language } {
  const [field, code] = name.split(SEPARATOR);
  return { field, language: languageOf(code) };
}
