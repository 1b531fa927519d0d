import type { Analyzer } from '../analysis/analyzer.js';
import { languageOf } from '../analysis/languages/languages.js';
import { EngineError } from '../errors.js';
import type { Query } from '../query/query.js';
import { clausesOn, withStems } from './clauses.js';
import { passageHtml } from './html.js';
import { findMatches } from './matches.js';
import { choosePassages } from './passages.js';

export interface HighlightOptions {
  /** The most snippets to give. Default 3. */
  readonly maxSnippets?: number;
  /** The most UTF-16 units of text in a snippet, unless one matched word is longer. Default 160. */
  readonly snippetLength?: number;
  /** For a field with a `languageField`: the document's language. */
  readonly language?: string;
}

function checkPositive(name: string, value: number): number {
  if (Number.isInteger(value) && value > 0) return value;
  throw new EngineError('invalid-argument', `${name} must be a whole number above 0, not ${value}`);
}

/**
 * HTML snippets of where `query` matches a field's values, best first, or none if it does not. The text is escaped
 * and matches stand in `<mark>`. For a keyword field pass no analyzer: a value then matches as a whole.
 *
 * @example
 * highlight({ type: 'term', field: 'body', term: 'finch' }, 'body', analyzerNamed('english'), ['Finches & wrens']);
 * // ['<mark>Finches</mark> &amp; wrens']
 */
export function highlight(
  query: Query,
  field: string,
  analyzer: Analyzer | undefined,
  values: readonly string[],
  { maxSnippets = 3, snippetLength = 160, language }: HighlightOptions = {},
): string[] {
  const stem = language === undefined ? undefined : languageOf(language).stem;
  const clauses = clausesOn(query, field).map((clause) => (stem ? withStems(clause, stem) : clause));
  const passages = choosePassages(findMatches(clauses, analyzer, values, stem), values, {
    count: checkPositive('maxSnippets', maxSnippets),
    length: checkPositive('snippetLength', snippetLength),
    clauses: clauses.length,
  });
  return passages.map((passage) => passageHtml(passage, values[passage.value]));
}
