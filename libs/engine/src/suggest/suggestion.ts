import type { Query, VirtualFields } from '../query/query.js';
import type { Operator } from '../schema/schema.js';
import type { CountOptions } from '../search/search-options.js';

export type SuggestRequest = ValuesRequest | WordsRequest | SpellingRequest;

interface CommonOptions extends CountOptions {
  /** A text or keyword field. */
  readonly field: string;
  /** What has been typed. */
  readonly text: string;
  /** Default 5. */
  readonly limit?: number;
  /** Only documents that match this give suggestions. */
  readonly filter?: Query;
}

/** Whole values of the field, heaviest first. A value weighs as much as its heaviest document. */
export interface ValuesRequest extends CommonOptions {
  readonly type: 'values';
  /** The text starts the value (the default), does so with mistakes, or has its words anywhere in it. */
  readonly match?: 'prefix' | 'fuzzy' | 'infix';
  /** A numeric field, or an expression. Default 0. Ties are in index order. */
  readonly weight?: string;
  /** More names for `weight`. */
  readonly virtualFields?: VirtualFields;
  /** For `fuzzy`: 1, the default, or 2. */
  readonly maxEdits?: number;
  /** For `fuzzy`: leading characters that must be right. Default 1. */
  readonly prefixLength?: number;
  /** For `fuzzy`: whether a swap of neighbours is one edit. Default true. */
  readonly transpositions?: boolean;
  /** For `fuzzy`: whether values that need no edit come before heavier ones that do. Default true. */
  readonly exactFirst?: boolean;
  /** For `infix`: whether a value needs all the words, which is the default, or any. */
  readonly operator?: Operator;
}

/** Finishes the last word with the terms in most documents that have the earlier words. A keyword is one word. */
export interface WordsRequest extends CommonOptions {
  readonly type: 'words';
  /** @internal For a later round over a part. Counts only these terms. */
  readonly terms?: readonly string[];
}

/** The text with each word that no document has replaced by a close one. */
export interface SpellingRequest extends CommonOptions {
  readonly type: 'spelling';
}

/** In UTF-16 units. */
export type TextRange = readonly [start: number, end: number];

export interface Suggestion {
  readonly text: string;
  /** For words, the number of documents. For spelling, that of the rarest replacement. */
  readonly weight: number;
  /** What was typed of it, or for spelling what was changed. */
  readonly matches: readonly TextRange[];
  /** The text as HTML, with its matches in `<mark>`. */
  readonly highlight: string;
  /** With `exactFirst`: set if the value needed an edit. */
  readonly inexact?: boolean;
  /** For words: the index term. */
  readonly term?: string;
  /** The document that the text was taken from. Values always have one. */
  readonly source?: SuggestionSource;
}

export interface SuggestionSource {
  readonly id: string;
  readonly place: number;
  readonly doc: number;
}

/** An index term, and how it is written. */
export interface SpelledTerm {
  readonly term: string;
  readonly text: string;
  /** Of live documents. */
  readonly count: number;
  /** If analysis changes words: the first document that has it, whose spelling `text` is. */
  readonly source?: SuggestionSource;
}

/** A word of the text that no document has. */
export interface UnknownWord {
  readonly start: number;
  readonly end: number;
  /** How far the closest terms are. Absent if none is close. */
  readonly edits?: number;
  /** All the closest terms, commonest first. */
  readonly candidates: readonly SpelledTerm[];
}

export interface SuggestResult {
  readonly suggestions: Suggestion[];
  /** @internal For spelling: what the answers of several parts are merged from. */
  readonly unknownWords?: UnknownWord[];
}
