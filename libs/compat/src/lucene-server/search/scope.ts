import type { Query, QueryObject, ResolveOptions } from '@skerry/engine';
import { offload } from '@skerry/engine/internal';
import type { Fields } from '../fields/fields.js';
import type { Host } from '../host.js';
import type { View } from '../indices/view.js';
import { placed, refusal } from '../protocol/refusal.js';

/** What the parts of one search are read against. */
export interface Scope {
  readonly host: Host;
  readonly view: View;
  /** With the search's own virtual fields. */
  readonly fields: Fields;
  readonly patience: { readonly deadline: number; readonly signal: AbortSignal };
}

/** Analysing a text or building an automaton may take long, so a search thread does it, under the deadline. */
export async function resolve(
  { host, fields, patience }: Scope,
  query: QueryObject,
  path: string,
  options: Omit<ResolveOptions, 'schema'> = {},
): Promise<Query> {
  const { maxQueryBytes: maxBytes, maxClauses, maxDepth } = host.settings;
  try {
    return await offload(
      host.pool,
      'resolve',
      [fields.schema.toJSON(), query, { maxBytes, maxClauses, maxDepth, ...options }],
      patience,
    );
  } catch (error) {
    throw placed(path, error);
  }
}

export function checkLimit(host: Host, hits: number, path: string): number {
  const { maxLimit } = host.settings;
  if (hits > maxLimit) throw refusal(path, `${hits} is over the limit of ${maxLimit} (--max-limit)`);
  return hits;
}
