import { type Query, Schema, type SchemaDefinition } from '@skerry/engine';
import { matchingIds } from '@skerry/engine/internal';
import { type LocalSegment, withLeaves } from '../threads/local-segment.js';

export interface MatchTask {
  readonly schema: SchemaDefinition;
  readonly segments: readonly LocalSegment[];
  readonly query: Query;
  /** Only documents older than this count. */
  readonly version: number;
}

/** The ids that a delete by query stands for. */
export function findMatches({ schema, segments, query, version }: MatchTask): string[] {
  return withLeaves(segments, (leaves) => matchingIds(leaves, new Schema(schema), query, version));
}
