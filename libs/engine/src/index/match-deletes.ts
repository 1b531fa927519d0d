import { EngineError } from '../errors.js';
import type { Query } from '../query/query.js';
import { isJsonObject, showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import { IndexSearcher } from '../search/index-searcher.js';
import type { Hit } from '../search/top-hits.js';
import type { Deletions } from '../segment/deletions.js';
import type { Leaf } from '../segment/leaf.js';
import { LeafEdit } from './leaf-edit.js';

/** A term as the index holds it: a whole keyword, or one analysed word of a text. */
export interface Term {
  readonly field: string;
  readonly term: string;
}

/** Deletes the matches whose version is below this one. */
export type MatchDelete = { readonly version: number } & ({ readonly term: Term } | { readonly query: Query });

/** Whether such a query matches a block depends on that block alone. A fuzzy one, for instance, picks among all terms. */
const SELF_CONTAINED = new Set<unknown>([
  ...['all', 'none', 'term', 'termSet', 'synonym', 'payloadTerm', 'phrase', 'multiPhrase', 'range', 'exists'],
  ...['prefix', 'wildcard', 'regexp', 'termRange', 'boolean', 'disjunctionMax', 'constantScore'],
  ...['spanNear', 'spanOr', 'spanNot', 'spanFirst', 'spanFieldMask', 'toParent', 'toChild'],
  ...['geoBox', 'geoDistance', 'geoPolygon', 'expressionRange'],
]);

/** Whether a delete by this query can wait: documents that are added meanwhile do not change what it matches. */
export function canWait(part: unknown): boolean {
  if (Array.isArray(part)) return part.every(canWait);
  if (!isJsonObject(part)) return true;
  return (part.type === undefined || SELF_CONTAINED.has(part.type)) && Object.values(part).every(canWait);
}

/** A field that is added later may be one that the query cannot search, which `tryQuery` cannot foresee. */
export function namesOnlyKnownFields(part: unknown, schema: Schema): boolean {
  if (typeof part !== 'object' || part === null) return true;
  if ('field' in part && typeof part.field === 'string' && !schema.field(part.field)) return false;
  return Object.values(part).every((member) => namesOnlyKnownFields(member, schema));
}

export function copyTerm(given: Term, schema: Schema): Term {
  if (typeof given?.field !== 'string' || typeof given.term !== 'string') {
    throw new EngineError('invalid-argument', 'A term must be an object with the strings "field" and "term".');
  }
  const { field, term } = given;
  const type = schema.field(field)?.type;
  if (type === undefined || type === 'keyword' || type === 'text') return { field, term };
  throw new EngineError('invalid-argument', `The ${type} field ${showValue(field)} has no terms. Use a query.`);
}

/** Raises now whatever is wrong with the query, so that it fails its own call and not a later flush. */
export function tryQuery(query: Query, schema: Schema): void {
  new IndexSearcher({ schema, leaves: [] }).count(query);
}

/** For each leaf, all its deletions after the deletes in turn, or `undefined` if they did not change. */
export function applyMatchDeletes(
  leaves: readonly Leaf[],
  schema: Schema,
  deletes: readonly MatchDelete[],
): (Deletions | undefined)[] {
  const edits = leaves.map((leaf, index) => new LeafEdit(leaf, index));
  for (const operation of deletes) {
    const matches =
      'term' in operation
        ? leaves.map(({ segment }) => segment.findTerm(operation.term.field, operation.term.term))
        : findMatches(edits, schema, operation.query);
    edits.forEach((edit, index) => {
      for (const doc of matches[index]) if (edit.leaf.segment.versionOf(doc) < operation.version) edit.delete(doc);
    });
  }
  return edits.map(({ changed }) => changed);
}

function findMatches(edits: readonly LeafEdit[], schema: Schema, query: Query): number[][] {
  const leaves = edits.map(({ leaf, changed }) => ({ segment: leaf.segment, deletions: changed ?? leaf.deletions }));
  const matches = leaves.map((): number[] => []);
  const searcher = new IndexSearcher({ schema, leaves });
  searcher.collect(query, ({ place, doc }) => void matches[place].push(doc), { scores: false });
  return matches;
}

/** The ids of the live documents that match and are older than `version`. A child shares its parent's, and is left out. */
export function matchingIds(leaves: readonly Leaf[], schema: Schema, query: Query, version: number): string[] {
  const ids: string[] = [];
  const take = ({ place, doc }: Hit): void => {
    const { segment } = leaves[place];
    if (!segment.isChild(doc) && segment.versionOf(doc) < version) ids.push(segment.idOf(doc));
  };
  new IndexSearcher({ schema, leaves }).collect(query, take, { scores: false });
  return ids;
}
