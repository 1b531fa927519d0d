import { MAX_INT } from '../query/rules.js';
import { bestValues, inIndexOrder } from './complete-values.js';
import { commonestFirst } from './live-terms.js';
import { DEFAULT_LIMIT } from './request.js';
import { corrections } from './spelling.js';
import type {
  SuggestionSource,
  Suggestion,
  SuggestRequest,
  SuggestResult,
  UnknownWord,
  WordsRequest,
} from './suggestion.js';

/** Sends a request to every part. */
type AskAll = (request: SuggestRequest) => Promise<SuggestResult[]>;

/** Each round of counting words asks for this many times more. */
const GROWTH = 4;

/** Gives what one index of all the parts' segments would. */
export async function suggestAcross(askAll: AskAll, request: SuggestRequest): Promise<SuggestResult> {
  if (request.type === 'words') return { suggestions: await commonestWords(askAll, request) };
  const results = await askAll(request);
  if (request.type === 'spelling')
    return corrections(request, unknownInAll(results.map((part) => part.unknownWords ?? [])));
  return {
    suggestions: bestValues(
      results.flatMap((part) => part.suggestions),
      request.limit ?? DEFAULT_LIMIT,
    ),
  };
}

/**
 * A word that is common overall may be in no part's first few. So the parts list more and more, until a word that
 * none has listed cannot have enough documents to matter.
 */
async function commonestWords(askAll: AskAll, request: WordsRequest): Promise<Suggestion[]> {
  const { limit = DEFAULT_LIMIT } = request;
  const count = async (terms: readonly string[]) => sumWords(await askAll({ ...request, terms, limit: MAX_INT }));
  if (request.terms) return (await count(request.terms)).slice(0, limit);

  for (let depth = limit * GROWTH; ; depth *= GROWTH) {
    const results = await askAll({ ...request, limit: Math.min(depth, MAX_INT) });
    const mostUnlisted = results.reduce((sum, { suggestions }) => sum + (suggestions[depth - 1]?.weight ?? 0), 0);
    const listed = sumWords(results);
    const words = mostUnlisted === 0 ? listed : await count(listed.map(({ term }) => term!));
    if (mostUnlisted === 0 || words[limit - 1].weight > mostUnlisted) return words.slice(0, limit);
  }
}

function sumWords(results: readonly SuggestResult[]): Suggestion[] {
  const counted = results.flatMap(({ suggestions }) =>
    suggestions.map((suggestion) => ({
      term: suggestion.term!,
      count: suggestion.weight,
      source: suggestion.source,
      suggestion,
    })),
  );
  return sumByTerm(counted).map(({ suggestion, count }) => ({ ...suggestion, weight: count }));
}

/** A part lists only its closest terms. Those that are closest of all are so in every part that has them. */
function unknownInAll([first = [], ...others]: UnknownWord[][]): UnknownWord[] {
  return first.flatMap((word) => {
    const all = [word, ...others.flatMap((words) => words.filter(({ start }) => start === word.start))];
    if (all.length <= others.length) return [];
    const [closest] = all.toSorted((a, b) => (a.edits ?? MAX_INT) - (b.edits ?? MAX_INT));
    const candidates = all.flatMap(({ edits, candidates }) => (edits === closest.edits ? candidates : []));
    return { ...closest, candidates: sumByTerm(candidates) };
  });
}

/** Commonest first, each spelt as in the earliest document. */
function sumByTerm<T extends { term: string; count: number; source?: SuggestionSource }>(words: readonly T[]): T[] {
  const sums = new Map<string, T>();
  for (const word of words) {
    const other = sums.get(word.term);
    const isEarlier = !other || (word.source && other.source && inIndexOrder(word.source, other.source) < 0);
    sums.set(word.term, { ...(isEarlier ? word : other), count: word.count + (other?.count ?? 0) });
  }
  return [...sums.values()].sort(commonestFirst);
}
