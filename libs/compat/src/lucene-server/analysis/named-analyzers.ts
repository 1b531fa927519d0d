// Lucene's analyzer classes, as the engine's chains.
import type { AnalyzerDefinition, FilterDefinition } from '@skerry/engine';
import { z } from 'zod';
import { object } from '../protocol/parameters.js';
import { refusal } from '../protocol/refusal.js';
import { factory, type Factory } from './factories.js';

export interface Analysis {
  readonly chain: AnalyzerDefinition;
  /** Positions between two values of a field. */
  readonly positionGap?: number;
  /** The locale by which ranges of terms are ordered. */
  readonly collation?: string;
}

const BULGARIAN_STOP_WORDS = 'а в във да до е за и или към на не но от по с са се със че'.split(' ');

const stopWords = z.array(z.string()).optional().describe("Default: the language's. [] for none");

export const locale = object({ language: z.string(), country: z.string().optional(), variant: z.string().optional() });

function language(
  name: string,
  stopList: string | readonly string[],
  stemmer: FilterDefinition,
  first: readonly FilterDefinition[] = [],
) {
  const stemExclusionSet = z.array(z.string()).default([]).describe('Words that are not stemmed');
  return factory(`${name}Analyzer`, { stopWords, stemExclusionSet }, (given): Analysis => {
    const stop: FilterDefinition = { type: 'stop', words: given.stopWords ?? stopList };
    const protect: FilterDefinition = { type: 'keywordMarker', words: given.stemExclusionSet };
    return { chain: { tokenizer: 'standard', filters: [...first, 'lowercase', stop, protect, stemmer] } };
  });
}

const snowball = (name: string) =>
  language(name, name.toLowerCase(), { type: 'snowball', language: name.toLowerCase() });

function collationOf({ language: code, country }: z.output<typeof locale>, path: string): string {
  const tag = country ? `${code}-${country}` : code;
  const [known] = /^[a-z]{2,3}(-[a-z]{2})?$/i.test(tag) ? Intl.Collator.supportedLocalesOf(tag) : [];
  if (known === undefined) throw refusal(`${path} > locale`, `there is no locale ${JSON.stringify(tag)}`);
  return known;
}

export const NAMED_ANALYZERS: readonly Factory<Analysis>[] = [
  factory('StandardAnalyzer', { stopWords, maxTokenLength: z.int().default(255) }, (given) => ({
    chain: {
      tokenizer: { type: 'standard', maxLength: given.maxTokenLength },
      filters: ['lowercase', { type: 'stop', words: given.stopWords ?? 'english' }],
    },
  })),
  language('English', 'english', { type: 'porter' }, [{ type: 'possessive' }]),
  factory('WhitespaceAnalyzer', {}, () => ({ chain: { tokenizer: 'whitespace' } })),
  ...['Arabic', 'Armenian', 'Basque', 'Catalan'].map(snowball),
  language('Brazilian', 'portuguese', { type: 'lightStem', language: 'brazilian' }),
  language('Bulgarian', BULGARIAN_STOP_WORDS, { type: 'lightStem', language: 'bulgarian' }),
  language('German', 'german', { type: 'lightStem', language: 'german' }),
  factory('CJKAnalyzer', { stopWords }, (given) => ({
    chain: {
      tokenizer: 'standard',
      filters: ['cjkBigram', 'lowercase', { type: 'stop', words: given.stopWords ?? 'english' }],
    },
  })),
  factory('CollationKeyAnalyzer', { locale }, (given, path) => ({
    chain: { tokenizer: 'keyword' },
    collation: collationOf(given.locale, path),
  })),
];
