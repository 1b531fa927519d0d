// An analysis chain as plain data. docs/analysis.md describes each part and gives the defaults.

/** The name of a built-in analyzer, or a chain. */
export type AnalyzerDefinition = string | ChainDefinition;

export interface ChainDefinition {
  readonly charFilters?: readonly Short<CharFilterDefinition>[];
  readonly tokenizer: Short<TokenizerDefinition>;
  readonly filters?: readonly Short<FilterDefinition>[];
}

/** A part with no options may be given as its type alone. */
type Short<Part extends { readonly type: string }> = Part | Part['type'];

export type CharFilterDefinition =
  | { readonly type: 'mapping'; readonly mappings: Readonly<Record<string, string>> }
  | { readonly type: 'html' }
  | { readonly type: 'patternReplace'; readonly pattern: string; readonly replacement?: string };

export type TokenizerDefinition =
  | { readonly type: 'standard' | 'whitespace' | 'letter'; readonly maxLength?: number }
  | { readonly type: 'keyword' }
  | { readonly type: 'icu'; readonly cjkAsWords?: boolean; readonly rules?: Readonly<Record<string, string>> }
  | { readonly type: 'pattern'; readonly pattern: string; readonly group?: number }
  | { readonly type: 'ngram' | 'edgeNgram'; readonly min?: number; readonly max?: number }
  | CustomDefinition;

export type FilterDefinition =
  | { readonly type: 'lowercase' | 'porter' | 'possessive' | 'cjkBigram' }
  | { readonly type: 'stop'; readonly words?: string | readonly string[]; readonly ignoreCase?: boolean }
  | { readonly type: 'snowball' | 'lightStem'; readonly language: string }
  | { readonly type: 'asciiFolding'; readonly preserveOriginal?: boolean }
  | { readonly type: 'length'; readonly min?: number; readonly max?: number }
  | { readonly type: 'keywordMarker'; readonly words?: readonly string[]; readonly pattern?: string }
  | {
      readonly type: 'ngram' | 'edgeNgram';
      readonly min?: number;
      readonly max?: number;
      readonly preserveOriginal?: boolean;
    }
  | ({ readonly type: 'wordDelimiter' } & Partial<WordDelimiterOptions>)
  | { readonly type: 'synonyms'; readonly rules: readonly SynonymRule[]; readonly ignoreCase?: boolean }
  | { readonly type: 'delimitedPayload'; readonly delimiter?: string }
  | CustomDefinition;

/** Named as Lucene names them. */
export interface WordDelimiterOptions {
  readonly generateWordParts: boolean;
  readonly generateNumberParts: boolean;
  readonly catenateWords: boolean;
  readonly catenateNumbers: boolean;
  readonly catenateAll: boolean;
  readonly splitOnCaseChange: boolean;
  readonly splitOnNumerics: boolean;
  readonly stemEnglishPossessive: boolean;
  readonly preserveOriginal: boolean;
}

/** Texts that all mean the same, or texts that are each replaced by all of `to`. */
export type SynonymRule = readonly string[] | { readonly from: readonly string[]; readonly to: readonly string[] };

/** Names a function of a module that was given to `registerAnalysis`. */
export interface CustomDefinition {
  readonly type: 'custom';
  readonly name: string;
}
