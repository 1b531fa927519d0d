import { eld } from 'eld/extrasmall';

eld.enableTextCleanup(true);

/** The language of the most text among the samples that are clearly in one, as an ISO 639-1 code. */
export function detectLanguage(samples: string[]): string | undefined {
  const votes = new Map<string, number>();
  for (const sample of samples) {
    const result = eld.detect(sample);
    if (!result.isReliable()) continue;
    const letters = sample.replace(/\P{L}+/gu, '');
    // Counted in UTF-8, a Chinese character weighs as much as the three letters or so that would say the same.
    votes.set(result.language, (votes.get(result.language) ?? 0) + Buffer.byteLength(letters));
  }
  return [...votes].sort(([, a], [, b]) => b - a)[0]?.[0];
}
