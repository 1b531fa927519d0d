import { eld } from 'eld/extrasmall';

/** Less than a short sentence. Counted in UTF-8, a Chinese character weighs as the three letters that it may replace. */
const FEWEST_LETTER_BYTES = 30;
/** The detector's clean-up removes addresses and codes. It is slow to find none, and each has one of these. */
const NEEDS_CLEAN_UP = /[\d@]|:\/\/|ww\.|\.com/i;

/** The language of the most text among the samples that are clearly in one, as an ISO 639-1 code. */
export function detectLanguage(samples: readonly string[]): string | undefined {
  const heaviestFirst = samples
    .map((sample) => ({ sample, weight: weightOf(sample) }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
  let unread = heaviestFirst.reduce((sum, { weight }) => sum + weight, 0);
  const votes = new Map<string, number>();
  for (const { sample, weight } of heaviestFirst) {
    const language = clearLanguageOf(sample);
    if (language) votes.set(language, (votes.get(language) ?? 0) + weight);
    unread -= weight;
    // Detection is the dearest step for a small file, so it stops when the rest could not change the outcome.
    const [first = 0, second = 0] = [...votes.values()].sort((a, b) => b - a);
    if (first > second + unread) break;
  }
  return [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
}

/** Zero for a sample that is not prose. Each word counts once, or a table's column of labels would pass for it. */
function weightOf(sample: string): number {
  const words = new Set(sample.match(/[\p{L}\p{M}]{2,}/gu));
  const weight = Buffer.byteLength([...words].join(''));
  return weight < Math.max(FEWEST_LETTER_BYTES, sample.replace(/\s+/g, '').length / 4) ? 0 : weight;
}

function clearLanguageOf(sample: string): string | undefined {
  eld.enableTextCleanup(NEEDS_CLEAN_UP.test(sample));
  const result = eld.detect(sample);
  return result.isReliable() ? result.language : undefined;
}
