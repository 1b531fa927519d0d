// From the words of a command line to a query.
import type { Command } from 'commander';

const OWN_SHORT_FLAG = /^-(h|n\d*)$/;
const SEVERAL_PLAIN_WORDS =
  /^([+-]?(?:\w+:)?)((?![+-])[\p{L}\p{M}\p{N}'’.,-]+(?: [\p{L}\p{M}\p{N}][\p{L}\p{M}\p{N}'’.,-]*)+)$/u;

/** In `search finch -darwin` the last word excludes. A space before it keeps Commander from taking it for a flag. */
export function shieldExclusions(words: readonly string[], search: Command): string[] {
  const takesValue = (word = '') =>
    search.options.some(({ long, short, required }) => required && [long, short].includes(word));
  const isExclusion = (word: string) => /^-[^-]/.test(word) && !OWN_SHORT_FLAG.test(word);
  return words.map((word, place) => (isExclusion(word) && !takesValue(words[place - 1]) ? ` ${word}` : word));
}

/** One argument is the query. Among several, the quotes that the shell took off a phrase are put back. */
export function queryOf(words: readonly string[]): string {
  const requote = (word: string) => (/ (AND|OR|NOT) /.test(word) ? word : word.replace(SEVERAL_PLAIN_WORDS, '$1"$2"'));
  return words.map((word) => (words.length > 1 ? requote(word.trimStart()) : word.trimStart())).join(' ');
}
