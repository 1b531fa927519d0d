import type { Token } from '../analysis/analyzer.js';
import type { SpanClause } from '../query/query.js';
import { eitherSpans, orderedSpans, spansApartFrom, unorderedSpans, type Span } from '../search/weights/spans.js';

/** The words of each match of a span query, by the rules that searching uses. `wordsOf` gives a term's, in order. */
export function matchSpans<Word extends Token>(query: SpanClause, wordsOf: (term: string) => Word[]): Word[][] {
  const words = new Map<Span, Word[]>();
  const join = (span: Span, parts: readonly Span[]): void =>
    void words.set(
      span,
      parts.flatMap((part) => words.get(part)!),
    );

  function spansOf(clause: SpanClause): Span[] {
    switch (clause.type) {
      case 'term':
        return wordsOf(clause.term).map((word) => {
          const span = { start: word.position, end: word.position + 1, width: 0 };
          words.set(span, [word]);
          return span;
        });
      case 'spanOr':
        return eitherSpans(clause.clauses.map(spansOf));
      case 'spanNear':
        return ((clause.ordered ?? true) ? orderedSpans : unorderedSpans)(
          clause.clauses.map(spansOf),
          clause.slop ?? 0,
          join,
        );
      case 'spanNot':
        return spansApartFrom(spansOf(clause.include), spansOf(clause.exclude), clause.before ?? 0, clause.after ?? 0);
      case 'spanFirst':
        return spansOf(clause.query).filter(({ end }) => end <= clause.end);
      case 'spanFieldMask':
        return spansOf(clause.query);
    }
  }
  return spansOf(query).map((span) => words.get(span)!.sort((a, b) => a.position - b.position));
}
