import { ApiError, type DeleteByQueryRequest, encodePlainData } from '@skerry/api';
import { type Query, resolveQuery, type Schema } from '@skerry/engine';
import { canWait, tryQuery } from '@skerry/engine/internal';
import type { queryLimits } from '@skerry/service';

export interface DeleteTask {
  readonly request: DeleteByQueryRequest;
  readonly limits: ReturnType<typeof queryLimits>;
}

export function resolveDelete({ request: { query, syntax, operator }, limits }: DeleteTask, schema: Schema): Query {
  return resolveQuery(query, { schema, syntax, operator, ...limits });
}

/** An indexer has no one to refuse a query to, so whatever could fail, or depend on when it runs, is refused here. */
export function encodeDelete(query: Query, schema: Schema): string {
  if (!canWait(query)) {
    const reason = 'what they match depends on the other documents';
    throw new ApiError('invalid-query', `A delete cannot use fuzzy, join or functionScore clauses: ${reason}.`);
  }
  tryQuery(query, schema);
  return encodePlainData(query).toString();
}
