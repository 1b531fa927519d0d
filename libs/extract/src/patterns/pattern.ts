/** A regular expression in Go's syntax, and the group whose text is a match's key. Group 0 is the whole match. */
export interface Pattern {
  readonly pattern: string;
  readonly key: number;
}

export interface PatternMatch {
  /** Its place among the patterns. */
  readonly pattern: number;
  readonly key: string;
  /** In bytes, of the start of the whole match. */
  readonly offset: number;
  readonly match: string;
  /** The text of each group: empty for one that took no part. */
  readonly captures: readonly string[];
}

export interface Matches {
  readonly ok: true;
  /** By pattern, and then by offset. */
  readonly matches: PatternMatch[];
  /** Whether there were more than `MAX_MATCHES`. */
  readonly truncated: boolean;
}

/** In one file. */
export const MAX_MATCHES = 100_000;

/** Checks a pattern and settles its key: by default the group named `key`, else the first, else the whole match. */
export async function resolvePattern(given: { pattern: string; key?: number | string }): Promise<Pattern> {
  const { RE2JS } = await import('re2js');
  const compiled = RE2JS.compile(given.pattern);
  const groups = compiled.groupCount();
  const named = new Map(Object.entries(compiled.namedGroups()));
  const wanted = String(given.key ?? named.get('key') ?? Math.min(groups, 1));
  const key = /^\d+$/.test(wanted) ? Number(wanted) : named.get(wanted);
  if (key === undefined || key > groups) throw new Error(`it has no group ${JSON.stringify(given.key)} to be its key`);
  return { pattern: given.pattern, key };
}
