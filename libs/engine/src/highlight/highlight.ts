import { POSITION_GAP, type Analyzer } from '../analysis/analyzer.js';
import type { Query } from '../query/query.js';
import { checkQuery } from '../query/validate.js';
import { Highlighter, type PassageOptions } from './highlighter.js';
import type { Passage } from './passage.js';

export interface HighlightOptions extends PassageOptions {
  /** The field's. Default 100. */
  readonly positionGap?: number;
}

function highlighterFor(
  query: Query,
  field: string,
  analyzer: Analyzer | undefined,
  options: HighlightOptions,
): Highlighter {
  checkQuery(query);
  return new Highlighter(query, field, { analyzer, positionGap: options.positionGap ?? POSITION_GAP }, options);
}

/**
 * HTML snippets of where `query` matches texts that need not be in an index, best first, or none if it does not. The
 * text is escaped and matches stand in `<mark>`. For a keyword field pass no analyzer: a value then matches as a whole.
 *
 * @example
 * highlight({ type: 'term', field: 'body', term: 'finch' }, 'body', createAnalyzer('english'), ['Finches & wrens']);
 * // ['<mark>Finches</mark> &amp; wrens']
 */
export function highlight(
  query: Query,
  field: string,
  analyzer: Analyzer | undefined,
  values: readonly string[],
  options: HighlightOptions = {},
): string[] {
  const highlighter = highlighterFor(query, field, analyzer, options);
  return highlighter.html(highlighter.passages(values), values);
}

/** Like `highlight`, with offsets in place of HTML. */
export function findPassages(
  query: Query,
  field: string,
  analyzer: Analyzer | undefined,
  values: readonly string[],
  options: HighlightOptions = {},
): Passage[] {
  return highlighterFor(query, field, analyzer, options).passages(values);
}
