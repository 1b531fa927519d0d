import { detectAll } from 'jschardet';
import type { Decoder } from './charsets.js';

const SAMPLE_LENGTH = 32_768;
const CONTEXT_LENGTH = 200;

/**
 * How much better than its rivals an encoding must score, by how seldom it is met. A few accented letters fit a
 * dozen code pages about equally, and then the most used one is the best bet.
 */
const WEIGHTS: [RegExp, number][] = [
  [/^(windows-1252|iso-8859-1)$/i, 1.15],
  [/^(windows-125[0-7]|iso-?8859-(2|5|7|9|15)|koi8-[ru]|cp(874|932|949)|shift_jis|euc-|gb|big5|tis-620)/i, 1],
];
const RARE_WEIGHT = 0.85;

/** What a wrong code page makes of letters: gaps, signs inside a word, and words that change alphabet or case. */
const MISREADING =
  /[\ufffd\x80-\x9f\u2500-\u25ff]|\p{L}(?![’´·–—…°])[^\p{L}\p{M}\s\0-\x7f\u3000-\u30ff\uff00-\uffef]\p{Ll}|[a-z][\u0370-\u06ff]|[\u0370-\u06ff][a-z]|[a-z]\p{sc=Han}[a-z]|\p{Ll}(?![A-Z])\p{Lu}/gu;

/** The label of the likeliest legacy encoding for bytes, which are given as Latin-1. */
export function likeliestEncoding(latin1: string, decoderFor: (label: string) => Decoder | undefined): string {
  const sample = Buffer.from(tellingPart(latin1), 'latin1');
  const highBytes = sample.filter((byte) => byte >= 0x80).length;
  let best = { score: 0, encoding: 'windows-1252' };
  for (const { encoding, confidence } of detectAll(sample, { minimumThreshold: 0 })) {
    if (!encoding || /^(utf|ascii)/i.test(encoding)) continue;
    const weighted = confidence * (WEIGHTS.find(([names]) => names.test(encoding))?.[1] ?? RARE_WEIGHT);
    const decoder = weighted > best.score ? decoderFor(encoding) : undefined;
    if (!decoder) continue;
    const misreadings = decoder(sample).match(MISREADING)?.length ?? 0;
    const score = weighted / (1 + misreadings / highBytes);
    if (score > best.score) best = { score, encoding };
  }
  return best.encoding;
}

/** The lines that are not ASCII. Those that are say nothing of the encoding, and may fill the start of a file. */
function tellingPart(latin1: string): string {
  const passage = new RegExp(`[\\x80-\\xff][^\\r\\n]{0,${SAMPLE_LENGTH}}`, 'g');
  let sample = '';
  for (const match of latin1.matchAll(passage)) {
    const before = latin1.slice(Math.max(0, match.index - CONTEXT_LENGTH), match.index);
    sample += `${before.split(/[\r\n]/).at(-1)}${match[0]}\n`;
    if (sample.length >= SAMPLE_LENGTH) break;
  }
  // The detector would believe a declaration, and the caller has already found that there is no usable one.
  return sample.replace(/charset|coding/gi, '');
}
