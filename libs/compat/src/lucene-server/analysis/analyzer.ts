import { createAnalyzer, type FilterDefinition } from '@skerry/engine';
import { z } from 'zod';
import { count, flag, nested, object, read } from '../protocol/parameters.js';
import { at } from '../protocol/refusal.js';
import { CHAR_FILTERS, factory, factoryTable, TOKEN_FILTERS, TOKENIZERS } from './factories.js';
import { NAMED_ANALYZERS, type Analysis } from './named-analyzers.js';

export const analyzerParameter: z.ZodType<string | object> = nested('a class or a chain', () => classOrChain);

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
    const splitter = createAnalyzer(readAnalyzer(analyzer, `${path} > analyzer`).chain);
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
  offsetGap: count().default(1).describe('Accepted, with no effect'),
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

/** Checks an analyzer, and gives it in the engine's terms. */
export function readAnalyzer(given: string | object, path: string): Analysis {
  return at(path, () => {
    const isClass = typeof given === 'string' || 'class' in given;
    const analysis = isClass ? classes.translate(read(classes.schema, given, path), path) : readChain(given, path);
    createAnalyzer(analysis.chain);
    return analysis;
  });
}
