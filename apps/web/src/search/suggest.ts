import type { IndexClient } from '@skerry/client';
import type { Profile } from '../profile/profile.js';

/** The API takes up to 1,024 characters, but nobody types that many. */
const LONGEST_TEXT = 200;

interface Request {
  readonly type: 'words' | 'spelling';
  readonly text: string;
  readonly limit: number;
}

/** The commonest suggestions of all the suggested fields, each once. */
export async function suggest(
  index: IndexClient,
  profile: Profile,
  request: Request,
  signal: AbortSignal,
): Promise<string[]> {
  if (request.text === '' || request.text.length > LONGEST_TEXT) return [];
  const answers = await Promise.all(
    profile.suggestedFields.map((field) => index.suggest({ ...request, field }, { signal })),
  );
  const ranked = answers.flatMap(({ suggestions }) => suggestions).sort((a, b) => b.weight - a.weight);
  return [...new Set(ranked.map(({ text }) => text))].slice(0, request.limit);
}

/** Only plain words are completed: a suggestion would take an operator or a field's name for one more word. */
export const canComplete = (query: string): boolean =>
  /^[\p{L}\p{M}\p{N}'’ ]*[\p{L}\p{M}\p{N}]$/u.test(query) && !/\b(AND|OR|NOT)\b/.test(query);
