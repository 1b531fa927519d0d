import { createHash } from 'node:crypto';
import { type Pattern, resolvePattern } from '@skerry/extract';
import type { Settings } from '@skerry/service';
import { UserError } from '@skerry/service/startup';
import { messageOf } from '@skerry/store';

const MARK_LENGTH = 8;

/** Refuses a pattern that does not compile, or that lacks its key group. */
export function resolvePatterns(given: Settings['pattern'] = []): Promise<Pattern[]> {
  return Promise.all(
    given.map((each) =>
      resolvePattern(each).catch((error: unknown) => {
        const syntax = "Patterns have Go's syntax, with no look-around and no back-references.";
        throw new UserError(`The pattern ${each.pattern} cannot be used: ${messageOf(error)}. ${syntax}`);
      }),
    ),
  );
}

/** Part of every stamp, so that files are read again when the patterns change. */
export function markOf(patterns: readonly Pattern[]): string {
  if (patterns.length === 0) return '';
  return ` ${createHash('sha256').update(JSON.stringify(patterns)).digest('base64').slice(0, MARK_LENGTH)}`;
}
