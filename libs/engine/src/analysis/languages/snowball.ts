// The stemmers' packages are required on first use, so that an index in English pays nothing for them.
import { createRequire } from 'node:module';
import type * as Compiled from 'multilingual-stemmer';
import type * as Ported from 'snowball-stemmers';

const require = createRequire(import.meta.url);

export type Stemmer = (word: string) => string;

/** The WebAssembly package is the faster. The JavaScript one has the languages that it lacks. */
function load(algorithm: string): { stem: Stemmer } {
  const { Languages, Stemmer } = require('multilingual-stemmer') as typeof Compiled;
  const key = (algorithm[0].toUpperCase() + algorithm.slice(1)) as keyof typeof Languages;
  if (key in Languages) return new Stemmer(Languages[key]);
  return (require('snowball-stemmers') as typeof Ported).newStemmer(algorithm);
}

/** `algorithm` is Snowball's name for a language, in lower case, as the words must be. */
export function snowballStemmer(algorithm: string): Stemmer {
  let stemmer: { stem: Stemmer } | undefined;
  return (word) => (stemmer ??= load(algorithm)).stem(word) || word;
}
