import { isJsonObject, showValue } from '../../schema/json-text.js';
import { liveTokens, type Analyzer, type Token, type WordAnalysis } from '../analyzer.js';
import { wordAnalyzer } from '../word-analyzer.js';
import { CHAR_FILTERS, type CharFilter } from './char-filters.js';
import type { ChainDefinition, CharFilterDefinition, FilterDefinition, TokenizerDefinition } from './definition.js';
import type { Filter, Purpose } from './filter.js';
import { FILTERS } from './filters.js';
import { invalidChain, normalizePart } from './parts.js';
import { MAX_WORD_LENGTH, TOKENIZERS, type Tokenizer } from './tokenizers.js';

const MAX_PARTS = 32;
const CHAIN_KEYS = ['charFilters', 'tokenizer', 'filters'];

/** Every part is an object, with all its options. */
interface NormalChain extends ChainDefinition {
  readonly charFilters: readonly CharFilterDefinition[];
  readonly tokenizer: TokenizerDefinition;
  readonly filters: readonly FilterDefinition[];
}

function listOf(key: string, parts: unknown = []): unknown[] {
  if (Array.isArray(parts) && parts.length <= MAX_PARTS) return [...(parts as unknown[])];
  throw invalidChain(`A chain's "${key}" must be an array of at most ${MAX_PARTS}.`);
}

export function normalizeChain(chain: unknown): ChainDefinition {
  if (!isJsonObject(chain)) throw invalidChain(`An analyzer must be a name or a chain, not ${showValue(chain)}.`);
  const unknown = Object.keys(chain).find((key) => !CHAIN_KEYS.includes(key));
  if (unknown !== undefined) {
    throw invalidChain(`A chain has the unknown key ${showValue(unknown)}. Its keys are ${CHAIN_KEYS.join(', ')}.`);
  }
  if (chain.tokenizer === undefined) throw invalidChain('A chain needs a "tokenizer".');
  return {
    charFilters: listOf('charFilters', chain.charFilters).map((part) =>
      normalizePart('char filter', CHAR_FILTERS, part),
    ),
    tokenizer: normalizePart('tokenizer', TOKENIZERS, chain.tokenizer),
    filters: listOf('filters', chain.filters).map((part) => normalizePart('filter', FILTERS, part)),
  } as NormalChain;
}

/** Runs the char filters and then the tokenizer, whose offsets it takes back through them. */
function tokenize(text: string, charFilters: readonly CharFilter[], tokenizer: Tokenizer): Token[] {
  if (charFilters.length === 0) return tokenizer(text);
  const edited = charFilters[0].apply(text);
  const tokens = tokenize(edited.text, charFilters.slice(1), tokenizer);
  for (const token of tokens) {
    token.start = edited.originalStart(token.start);
    token.end = Math.max(token.start, edited.originalEnd(token.end));
  }
  return tokens;
}

/** These give the same answer before and after lower-casing. */
const BLIND_TO_CASE: readonly FilterDefinition['type'][] = ['lowercase', 'possessive', 'length'];

/** The kernels' tokenizer lower-cases as it goes, so it fits only where no filter could tell the difference. */
function asWordAnalysis(chain: NormalChain, filters: readonly Filter[]): WordAnalysis | undefined {
  const { charFilters, tokenizer } = chain;
  if (charFilters.length > 0 || tokenizer.type !== 'standard' || tokenizer.maxLength !== MAX_WORD_LENGTH)
    return undefined;
  const lowerCasing = chain.filters.findIndex(({ type }) => type === 'lowercase');
  if (lowerCasing < 0 || filters.some(({ each }) => !each)) return undefined;
  if (chain.filters.slice(0, lowerCasing).some(({ type }) => !BLIND_TO_CASE.includes(type))) return undefined;

  const steps = filters.filter((_, i) => i !== lowerCasing).map(({ each }) => each!);
  function map(word: string): string | undefined {
    const token: Token = { term: word, position: 0, start: 0, end: word.length };
    for (const step of steps) step(token);
    return token.dropped || token.term === '' ? undefined : token.term;
  }
  return { rules: 'standard', ...(steps.length > 0 && { map }) };
}

/** For a chain from `normalizeChain`. */
export function compileChain(definition: ChainDefinition, purpose: Purpose): Analyzer {
  const chain = definition as NormalChain;
  const charFilters = chain.charFilters.map((part) => CHAR_FILTERS[part.type].create(part, undefined));
  const tokenizer = TOKENIZERS[chain.tokenizer.type].create(chain.tokenizer, undefined);
  const filters: Filter[] = [];

  const analyzeWith = (some: readonly Filter[]) => (text: string) => {
    const tokens = some.reduce((before, { apply }) => apply(before), tokenize(text, charFilters, tokenizer));
    for (const token of tokens) if (token.term === '') token.dropped = true;
    return tokens;
  };
  for (const part of chain.filters) {
    filters.push(FILTERS[part.type].create(part, { purpose, analyzeBefore: analyzeWith([...filters]) }));
  }

  function normalize(text: string): string {
    const mapped = charFilters.reduce((before, each) => (each.normalizes ? each.apply(before).text : before), text);
    return filters.reduce((before, each) => each.normalize?.(before) ?? before, mapped);
  }
  const words = asWordAnalysis(chain, filters);
  if (words) return wordAnalyzer(words, normalize);

  const allTokens = analyzeWith(filters);
  const joiners = filters.flatMap(({ joinedWords }) => joinedWords ?? []);
  return {
    allTokens,
    tokens: (text) => liveTokens(allTokens(text)),
    normalize,
    ...(joiners.length > 0 && { joinedWords: (some) => Math.max(...joiners.map((joiner) => joiner(some))) }),
  };
}
