import { createAnalyzer, type Analyzer, type AnalyzerDefinition, type FilterDefinition } from '@skerry/engine';
import { z } from 'zod';
import { count, flag, nested, NO_EFFECT, object, read } from '../protocol/parameters.js';
import { at, refusal } from '../protocol/refusal.js';
import { CHAR_FILTERS, factory, factoryTable, TOKEN_FILTERS, TOKENIZERS } from './factories.js';
import { NAMED_ANALYZERS, type Analysis } from './named-analyzers.js';

export const analyzerParameter: z.ZodType<string | object> = nested('a class or a chain', () => classOrChain);

const COSTLY_PART = /"pattern":"|"type":"(?:synonyms|ngram|edgeNgram)"/;

/** It runs on the event loop, so it may have only parts whose time is in proportion to the text. */
function splitterOf(given: string | object, path: string): Analyzer {
  const { chain: whole } = translateAnalyzer(given, path);
  // The chain before the filter splits these words again, and a client that has ICU here has it there too.
  const isIcu = typeof whole === 'object' && typeof whole.tokenizer === 'object' && whole.tokenizer.type === 'icu';
  const chain: AnalyzerDefinition = isIcu ? { ...whole, tokenizer: 'whitespace' } : whole;
  if (COSTLY_PART.test(JSON.stringify(chain))) throw refusal(path, 'it cannot have a pattern, n-grams or synonyms');
  return at(path, () => createAnalyzer(chain));
}

const synonym = factory(
  'Synonym',
  {
    analyzer: analyzerParameter.describe('Splits the inputs and outputs into words'),
    ignoreCase: flag(true),
    synonyms: z.array(
      object({
        input: z.union([z.string(), z.array(z.string())]),
        output: z.string(),
        replace: flag(true).describe('False keeps the input too'),
      }),
    ),
  },
  ({ analyzer, ignoreCase, synonyms }, path): FilterDefinition[] => {
    const splitter = splitterOf(analyzer, `${path} > analyzer`);
    const wordsOf = (text: string) =>
      splitter
        .tokens(text)
        .map(({ term }) => term)
        .join(' ');
    const rules = synonyms.flatMap(({ input, output, replace }) =>
      [input]
        .flat()
        .map(wordsOf)
        .map((from) => ({ from: [from], to: replace ? [wordsOf(output)] : [wordsOf(output), from] })),
    );
    return [{ type: 'synonyms', rules, ignoreCase }];
  },
);

const classes = factoryTable(NAMED_ANALYZERS);
const charFilters = factoryTable(CHAR_FILTERS);
const tokenizers = factoryTable(TOKENIZERS);
const tokenFilters = factoryTable([...TOKEN_FILTERS, synonym]);

const chain = object({
  charFilters: z.array(charFilters.schema).default([]),
  tokenizer: tokenizers.schema.describe('Makes the analyzer a chain, which has no class'),
  tokenFilters: z.array(tokenFilters.schema).default([]),
  positionIncrementGap: count().default(0).describe('Above 0, a phrase does not match across values'),
  offsetGap: count().default(1).describe(NO_EFFECT),
});

const classOrChain = z.union([classes.schema, chain]);

function readChain(given: unknown, path: string): Analysis {
  const parts = read(chain, given, path);
  return {
    chain: {
      charFilters: parts.charFilters.map((part, i) => charFilters.translate(part, `${path} > charFilters[${i}]`)),
      tokenizer: tokenizers.translate(parts.tokenizer, `${path} > tokenizer`),
      filters: parts.tokenFilters.flatMap((part, i) => tokenFilters.translate(part, `${path} > tokenFilters[${i}]`)),
    },
    positionGap: parts.positionIncrementGap,
  };
}

/** An analyzer in the engine's terms. The engine has yet to check its patterns and rules. */
export function translateAnalyzer(given: string | object, path: string): Analysis {
  const isClass = typeof given === 'string' || 'class' in given;
  return isClass ? classes.translate(read(classes.schema, given, path), path) : readChain(given, path);
}

/** The same, checked in full. */
export function readAnalyzer(given: string | object, path: string): Analysis {
  const analysis = translateAnalyzer(given, path);
  at(path, () => createAnalyzer(analysis.chain));
  return analysis;
}
