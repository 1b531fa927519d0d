// Lucene's analysis factories, by their names, as parts of the engine's chains.
import type { CharFilterDefinition, FilterDefinition, TokenizerDefinition } from '@skerry/engine';
import { z } from 'zod';
import { object, ofClass, oneClassOf } from '../protocol/parameters.js';
import { refusal, shown } from '../protocol/refusal.js';

/** A factory's arguments are strings to Lucene, so `"2"` and `2` are the same. */
const integer = z.preprocess(
  (value) => (typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value),
  z.int(),
);
const SWITCHES = new Map(Object.entries({ true: true, false: false, 1: true, 0: false }));
const toggle = (fallback: boolean) =>
  z
    .preprocess(
      (value) =>
        typeof value === 'string' || typeof value === 'number' ? (SWITCHES.get(String(value)) ?? value) : value,
      z.boolean(),
    )
    .default(fallback);

/** What a factory would read from a file: its lines, without blank ones and comments. */
const fileContents = z.union([z.string(), z.array(z.string())]).transform((contents) =>
  [contents]
    .flat()
    .flatMap((text) => text.split(/\r\n?|\n/))
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#')),
);

/** A factory's schema, and how its arguments become parts. */
export interface Factory<Part> {
  readonly schema: z.ZodObject;
  translate(given: never, path: string): Part;
}

export function factory<Shape extends z.ZodRawShape, const Part>(
  name: string,
  shape: Shape,
  translate: (given: z.output<z.ZodObject<Shape>>, path: string) => Part,
): Factory<Part> {
  return { schema: ofClass(name, shape), translate };
}

/** The schema for any of the factories, whose names may be in any case, and the translation of what it gives. */
export function factoryTable<Part>(factories: readonly Factory<Part>[]) {
  const nameOf = ({ schema }: Factory<Part>) => (schema.shape.class as z.ZodLiteral<string>).value;
  const byName = new Map(factories.map((each) => [nameOf(each).toLowerCase(), each]));
  const schema = oneClassOf(factories.map((each) => each.schema) as [z.ZodObject], (given) => {
    const known = byName.get(given?.toLowerCase() ?? '');
    return known ? nameOf(known) : given;
  });
  const translate = (given: Record<string, unknown>, path: string): Part =>
    byName.get((given.class as string).toLowerCase())!.translate(given as never, path);
  return { schema, translate };
}

const MAPPING = /^"(.*)"\s*=>\s*"(.*)"$/;
const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' }));

const unescape = (text: string): string =>
  text.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (_, hex: string | undefined, character: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES.get(character) ?? character),
  );

function mappingsOf(lines: readonly string[], path: string): Record<string, string> {
  const pairs = lines.map((line) => {
    const [, from, to = ''] = MAPPING.exec(line) ?? [];
    if (from === undefined) throw refusal(`${path} > mappingFileContents`, `invalid mapping rule ${shown(line)}`);
    return [unescape(from), unescape(to)] as const;
  });
  return Object.fromEntries(pairs);
}

export const CHAR_FILTERS: readonly Factory<CharFilterDefinition>[] = [
  factory('HTMLStrip', {}, () => ({ type: 'html' })),
  factory('Mapping', { mappingFileContents: fileContents }, ({ mappingFileContents }, path) => ({
    type: 'mapping',
    mappings: mappingsOf(mappingFileContents, path),
  })),
  factory(
    'PatternReplace',
    { pattern: z.string(), replacement: z.string().default('') },
    ({ pattern, replacement }) => ({
      type: 'patternReplace',
      pattern,
      replacement,
    }),
  ),
];

const runs = (name: string, type: 'whitespace' | 'letter') =>
  factory(name, { maxTokenLen: integer.default(255) }, ({ maxTokenLen }) => ({ type, maxLength: maxTokenLen }));

const GRAM_SIZES = { minGramSize: integer.default(1), maxGramSize: integer.default(2) };

const gramTokenizer = (name: string, type: 'ngram' | 'edgeNgram') =>
  factory(name, GRAM_SIZES, ({ minGramSize, maxGramSize }) => ({ type, min: minGramSize, max: maxGramSize }));

export const TOKENIZERS: readonly Factory<TokenizerDefinition>[] = [
  factory('Standard', { maxTokenLength: integer.default(255) }, ({ maxTokenLength }) => ({
    type: 'standard',
    maxLength: maxTokenLength,
  })),
  runs('Whitespace', 'whitespace'),
  runs('Letter', 'letter'),
  factory('Keyword', {}, () => ({ type: 'keyword' })),
  factory('Pattern', { pattern: z.string(), group: integer.default(-1) }, ({ pattern, group }) => ({
    type: 'pattern',
    pattern,
    ...(group >= 0 && { group }),
  })),
  gramTokenizer('NGram', 'ngram'),
  gramTokenizer('EdgeNGram', 'edgeNgram'),
  factory(
    'ICU',
    { cjkAsWords: toggle(true), rules: z.array(object({ script: z.string(), rules: z.string() })).default([]) },
    ({ cjkAsWords, rules }) => ({
      type: 'icu',
      cjkAsWords,
      rules: Object.fromEntries(rules.map((each) => [each.script, each.rules])),
    }),
  ),
];

const plain = (name: string, filter: FilterDefinition) => factory(name, {}, () => [filter]);

const stop = (name: string) =>
  factory(name, { wordsFileContents: fileContents.optional(), ignoreCase: toggle(false) }, (given) => [
    { type: 'stop', words: given.wordsFileContents ?? 'english', ignoreCase: given.ignoreCase },
  ]);

const gramFilter = (name: string, type: 'ngram' | 'edgeNgram') =>
  factory(
    name,
    { ...GRAM_SIZES, preserveOriginal: toggle(false) },
    ({ minGramSize, maxGramSize, preserveOriginal }) => [
      { type, min: minGramSize, max: maxGramSize, preserveOriginal },
    ],
  );

const WORD_DELIMITER = {
  generateWordParts: toggle(true),
  generateNumberParts: toggle(true),
  catenateWords: toggle(false),
  catenateNumbers: toggle(false),
  catenateAll: toggle(false),
  splitOnCaseChange: toggle(true),
  splitOnNumerics: toggle(true),
  stemEnglishPossessive: toggle(true),
  preserveOriginal: toggle(false),
};

const wordDelimiter = (name: string) =>
  factory(name, WORD_DELIMITER, (given) => {
    const options = Object.entries(given).filter(([key]) => key !== 'class');
    return [{ type: 'wordDelimiter', ...Object.fromEntries(options) }];
  });

/** All but `Synonym`, which holds an analyzer. */
export const TOKEN_FILTERS: readonly Factory<readonly FilterDefinition[]>[] = [
  plain('LowerCase', { type: 'lowercase' }),
  stop('Stop'),
  // It spares a stop word that is still being typed, as the engine's suggesters do with any stop filter.
  stop('SuggestStop'),
  plain('EnglishPossessive', { type: 'possessive' }),
  plain('PorterStem', { type: 'porter' }),
  plain('EnglishMinimalStem', { type: 'lightStem', language: 'english' }),
  plain('SpanishLightStem', { type: 'lightStem', language: 'spanish' }),
  plain('GermanLightStem', { type: 'lightStem', language: 'german' }),
  plain('BulgarianStem', { type: 'lightStem', language: 'bulgarian' }),
  plain('BrazilianStem', { type: 'lightStem', language: 'brazilian' }),
  factory('SnowballPorter', { language: z.string().default('English') }, ({ language }) => [
    { type: 'snowball', language: language.toLowerCase() },
  ]),
  factory(
    'KeywordMarker',
    { protectedFileContents: fileContents.optional(), pattern: z.string().optional() },
    (given) => [{ type: 'keywordMarker', words: given.protectedFileContents, pattern: given.pattern }],
  ),
  wordDelimiter('WordDelimiter'),
  wordDelimiter('WordDelimiterGraph'),
  factory('ASCIIFolding', { preserveOriginal: toggle(false) }, ({ preserveOriginal }) => [
    { type: 'asciiFolding', preserveOriginal },
  ]),
  factory('Length', { min: integer, max: integer }, ({ min, max }) => [{ type: 'length', min, max }]),
  gramFilter('NGram', 'ngram'),
  gramFilter('EdgeNGram', 'edgeNgram'),
  plain('CJKBigram', { type: 'cjkBigram' }),
];
