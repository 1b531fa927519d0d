import type { Analyzer, Token } from '../analysis/analyzer.js';
import { analyzerOf, searchAnalyzerOf } from '../analysis/analyzers.js';
import { EngineError } from '../errors.js';
import { readValues } from '../index/stored-document.js';
import { checkField, TERM_TYPES } from '../query/check-field.js';
import type { Query } from '../query/query.js';
import type { FieldDefinition } from '../schema/field.js';
import { showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import type { SearchContext } from '../search/search-context.js';
import { placeOf } from '../search/top-hits.js';
import { createWeight, UNSCORED } from '../search/weights/create-weight.js';
import type { Weight } from '../search/weights/weight.js';
import type { Segment } from '../segment/segment.js';
import type { SuggestionSource } from './suggestion.js';

/** A text, cut before the word that is still being typed. */
export interface TypedText {
  readonly finished: readonly Token[];
  /** Absent if the text ends in a space or punctuation. Its `term` is absent if analysis drops it. */
  readonly last?: { readonly start: number; readonly prefix: string; readonly term?: string };
}

/** The field that suggestions come from, in one search. */
export class SuggestedField {
  readonly schema: Schema;
  readonly definition: FieldDefinition;
  /** Both are absent for a keyword. */
  readonly analyzer: Analyzer | undefined;
  readonly searchAnalyzer: Analyzer | undefined;

  constructor(
    readonly name: string,
    readonly context: SearchContext,
  ) {
    if (!context.schema) throw new EngineError('invalid-argument', 'Suggestions need a reader that has a schema.');
    this.schema = context.schema;
    this.definition = checkField(this.schema, name, TERM_TYPES, 'A suggestion');
    const isText = this.definition.type === 'text';
    this.analyzer = isText ? analyzerOf(this.definition) : undefined;
    this.searchAnalyzer = isText ? searchAnalyzerOf(this.definition) : undefined;
  }

  /** Undefined if there are no filters. */
  filterWeight(...filters: (Query | undefined)[]): Weight | undefined {
    const filter = filters.filter((query) => query !== undefined);
    return filter.length > 0 ? createWeight({ type: 'boolean', filter }, this.context, UNSCORED) : undefined;
  }

  storedValues(segment: Segment, doc: number): string[] {
    const { name, schema } = this;
    if (this.definition.stored === false) {
      throw new EngineError(
        'invalid-argument',
        `The field ${showValue(name)} is not stored, so its values cannot be suggested.`,
      );
    }
    return (readValues({ segment, doc }, schema, [name]).get(name) ?? []).map(String);
  }

  sourceOf(leaf: number, doc: number): SuggestionSource {
    const { leaves } = this.context;
    return { id: leaves[leaf].segment.idOf(doc), place: placeOf(leaves, leaf), doc };
  }
}

/** One token for each stretch of the text: synonyms and parts of a word are left out. */
export function wordsOf(tokens: readonly Token[]): Token[] {
  const words: Token[] = [];
  for (const token of tokens) if (token.start >= (words.at(-1)?.end ?? 0)) words.push(token);
  return words;
}

export function splitTyped(analyzer: Analyzer, text: string): TypedText {
  const words = wordsOf(analyzer.tokens(text));
  const { start, end = 0, term } = words.at(-1) ?? {};
  if (start !== undefined && end === text.length) {
    return { finished: words.slice(0, -1), last: { start, prefix: analyzer.normalize(text.slice(start)), term } };
  }
  // A stop word may be the start of another word.
  const dropped = /[\p{L}\p{M}\p{N}]+$/u.exec(text.slice(end))?.[0];
  if (dropped === undefined) return { finished: words };
  return { finished: words, last: { start: text.length - dropped.length, prefix: analyzer.normalize(dropped) } };
}
