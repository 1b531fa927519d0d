import { eld } from 'eld/extrasmall';

eld.enableTextCleanup(true);

/** Less than a short sentence. Counted in UTF-8, a Chinese character weighs as the three letters that it may replace. */
const FEWEST_LETTER_BYTES = 30;

/** The language of the most text among the samples that are clearly in one, as an ISO 639-1 code. */
export function detectLanguage(samples: string[]): string | undefined {
  const votes = new Map<string, number>();
  for (const sample of samples) {
    // Each word counts once, or a table's column of labels would pass for prose.
    const words = new Set(sample.match(/[\p{L}\p{M}]{2,}/gu));
    const weight = Buffer.byteLength([...words].join(''));
    if (weight < Math.max(FEWEST_LETTER_BYTES, sample.replace(/\s+/g, '').length / 4)) continue;
    const result = eld.detect(sample);
    if (result.isReliable()) votes.set(result.language, (votes.get(result.language) ?? 0) + weight);
  }
  return [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
}
