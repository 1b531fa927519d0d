import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import type { SpanClause } from './query.js';

/** The clauses directly inside a span query. */
function spanClauses(query: SpanClause): readonly SpanClause[] {
  switch (query.type) {
    case 'term':
      return [];
    case 'spanNear':
    case 'spanOr':
      return query.clauses;
    case 'spanNot':
      return [query.include, query.exclude];
    case 'spanFirst':
    case 'spanFieldMask':
      return [query.query];
  }
}

/** The field whose positions a span query is in. Throws `invalid-query` if its clauses disagree. */
export function spanField(query: SpanClause): string {
  if (query.type === 'term' || query.type === 'spanFieldMask') return query.field;
  const [field, other] = new Set(spanClauses(query).map(spanField));
  if (other === undefined) return field;
  const fields = `${showValue(field)} and ${showValue(other)}`;
  throw new EngineError(
    'invalid-query',
    `The ${query.type} query mixes the fields ${fields}. Put one in a spanFieldMask.`,
  );
}
