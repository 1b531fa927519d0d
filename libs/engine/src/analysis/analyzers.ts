import { EngineError } from '../errors.js';
import type { FieldDefinition } from '../schema/field.js';
import type { Analyzer } from './analyzer.js';
import { compileChain, normalizeChain } from './chain/chain.js';
import type { AnalyzerDefinition, ChainDefinition } from './chain/definition.js';
import type { Purpose } from './chain/filter.js';
import { lowerCase } from './characters.js';
import { englishTerm } from './english.js';
import { foldText, foldWord } from './languages/fold.js';
import { LANGUAGES, type Language } from './languages/languages.js';
import { wordAnalyzer } from './word-analyzer.js';

export const DEFAULT_ANALYZER = 'standard';
/** Finds the words of any language, and leaves them unstemmed. */
export const UNICODE_ANALYZER = 'unicode';

function foldingAnalyzer(mapFolded: (word: string) => string | undefined): Analyzer {
  return wordAnalyzer({ rules: 'syllables', map: (word) => mapFolded(foldWord(word)) }, foldText);
}

/** Stems every word, stop words too. A field that follows its documents' languages is indexed with these. */
export const stemAnalyzer = ({ stem }: Language): Analyzer => foldingAnalyzer(stem);

const unstemmed = foldingAnalyzer((word) => word);

const NAMED = new Map([
  [DEFAULT_ANALYZER, wordAnalyzer({ rules: 'standard' }, lowerCase)],
  ['english', wordAnalyzer({ rules: 'standard', map: englishTerm }, lowerCase)],
]);
for (const name of [UNICODE_ANALYZER, 'chinese', 'japanese', 'korean']) NAMED.set(name, unstemmed);
for (const { name, isStopWord, stem } of LANGUAGES) {
  if (NAMED.has(name)) continue;
  const analyzer = foldingAnalyzer((word) => (isStopWord(word) ? undefined : stem(word)));
  NAMED.set(name, analyzer);
  if (name === 'portuguese') NAMED.set('brazilian', analyzer);
}

export function analyzerNamed(name: string): Analyzer {
  const analyzer = NAMED.get(name);
  if (analyzer) return analyzer;
  const known = [...NAMED.keys()].join(', ');
  throw new EngineError('invalid-schema', `There is no analyzer ${JSON.stringify(name)}. The analyzers are ${known}.`);
}

type Compiled = Partial<Record<Purpose, Analyzer>>;

/** Every thread makes a schema anew for each batch and view, while its chains stay the same. */
const MAX_RECENT_CHAINS = 64;
const recentChains = new Map<string, Compiled>();
const chainsByIdentity = new WeakMap<ChainDefinition, Compiled>();

function compiledForms(chain: ChainDefinition): Compiled {
  let forms = chainsByIdentity.get(chain);
  if (forms) return forms;
  const key = JSON.stringify(chain);
  forms = recentChains.get(key) ?? {};
  recentChains.delete(key);
  recentChains.set(key, forms);
  if (recentChains.size > MAX_RECENT_CHAINS) recentChains.delete(recentChains.keys().next().value!);
  chainsByIdentity.set(chain, forms);
  return forms;
}

/** For a definition that came from `normalizeAnalyzer`, as those of a schema's fields did. */
export function compileAnalyzer(definition: AnalyzerDefinition, purpose: Purpose): Analyzer {
  if (typeof definition === 'string') return analyzerNamed(definition);
  return (compiledForms(definition)[purpose] ??= compileChain(definition, purpose));
}

/** Gives a copy with the defaults filled in, or throws `invalid-schema`. */
export function normalizeAnalyzer(definition: AnalyzerDefinition): AnalyzerDefinition {
  const normalized = typeof definition === 'string' ? definition : normalizeChain(definition);
  compileAnalyzer(normalized, 'index');
  return normalized;
}

/** An analyzer to use by itself, such as for `highlight`. Throws `invalid-schema` for a mistake in the definition. */
export function createAnalyzer(definition: AnalyzerDefinition): Analyzer {
  return compileAnalyzer(normalizeAnalyzer(definition), 'index');
}

/** What a schema's text field is indexed with. */
export function analyzerOf({ analyzer = DEFAULT_ANALYZER }: Pick<FieldDefinition, 'analyzer'>): Analyzer {
  return compileAnalyzer(analyzer, 'index');
}

/** What the words of a query go through, for a schema's text field. */
export function searchAnalyzerOf({ analyzer = DEFAULT_ANALYZER, searchAnalyzer }: FieldDefinition): Analyzer {
  return compileAnalyzer(searchAnalyzer ?? analyzer, 'search');
}
