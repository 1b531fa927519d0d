import type { Settings } from './settings/definitions.js';

/** The engine's options for reading a query that came from outside. */
export function queryLimits({ maxQueryBytes, maxClauses, maxDepth }: Settings) {
  return { maxBytes: maxQueryBytes, maxClauses, maxDepth, allowLeadingWildcard: true };
}
