import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import type { Analyzer, Token } from './analyzer.js';
import { analyzerOf, compileAnalyzer, normalizeAnalyzer, searchAnalyzerOf, stemAnalyzer } from './analyzers.js';
import type { AnalyzerDefinition } from './chain/definition.js';
import { languageOf } from './languages/languages.js';

/** Has either `field` and `schema`, or `analyzer`. */
export interface AnalyzeOptions {
  readonly schema?: Schema;
  /** A text or keyword field. */
  readonly field?: string;
  /** For a field with a `languageField`: the document's language. Default English. */
  readonly language?: string;
  readonly analyzer?: AnalyzerDefinition;
  /** Whether to analyse the text as a query and not as a document. Default false. */
  readonly search?: boolean;
}

const invalid = (message: string): EngineError => new EngineError('invalid-argument', message);

function chosenAnalyzer({ schema, field, language, analyzer, search }: AnalyzeOptions): Analyzer {
  if ((field === undefined) === (analyzer === undefined)) throw invalid('Give either a "field" or an "analyzer".');
  const definition = field === undefined ? undefined : schema?.field(field);
  if (field !== undefined && !definition) throw invalid(`The index has no field ${showValue(field)}.`);
  if (definition?.languageField) return stemAnalyzer(languageOf(language));
  if (language !== undefined) throw invalid('A "language" is only for a field that has a "languageField".');
  if (definition?.type === 'text') return search ? searchAnalyzerOf(definition) : analyzerOf(definition);
  if (definition && definition.type !== 'keyword') {
    throw invalid(`The field ${showValue(field)} is ${definition.type}. Only text and keywords have tokens.`);
  }
  const chain = normalizeAnalyzer(analyzer === undefined ? { tokenizer: 'keyword' } : analyzer);
  return compileAnalyzer(chain, search ? 'search' : 'index');
}

/**
 * The tokens that a field or an analyzer makes of a text, in order of position.
 *
 * @example
 * analyze('The Finches', { analyzer: 'english' }); // [{ term: 'finch', position: 1, start: 4, end: 11 }]
 */
export function analyze(text: string, options: AnalyzeOptions): Token[] {
  if (typeof text !== 'string') throw invalid(`The text to analyse must be a string, not ${showValue(text)}.`);
  return chosenAnalyzer(options).tokens(text.toWellFormed());
}
