/** The engine's `Schema`, which this library may not import. */
interface Schema {
  toJSON(): unknown;
}

/** About how many characters of queries the event loop reads for one request, in a few milliseconds. */
const QUICK_LENGTH = 4096;
const MEMBER_LENGTH = 8;

/** What is left of `length` after a query. Below 0 if it is longer, or if reading it means building an automaton. */
export function lengthLeft(given: unknown, length: number): number {
  if (typeof given === 'string') return length - given.length;
  if (typeof given !== 'object' || given === null) return length;
  if ('pattern' in given) return -1;
  let left = length;
  for (const member of Object.values(given)) {
    left = left < MEMBER_LENGTH ? -1 : lengthLeft(member, left - MEMBER_LENGTH);
  }
  return left;
}

const patternsBySchema = new WeakMap<Schema, boolean>();

/** Finding all of a pattern's matches can take long on a short text. */
function hasAnalysisPatterns(schema: Schema): boolean {
  let has = patternsBySchema.get(schema);
  if (has === undefined) patternsBySchema.set(schema, (has = JSON.stringify(schema).includes('"pattern":"')));
  return has;
}

/** How much of queries on this schema the event loop may read for one request. Below 0 if none. */
export const quickLength = (schema: Schema): number => (hasAnalysisPatterns(schema) ? -1 : QUICK_LENGTH);
