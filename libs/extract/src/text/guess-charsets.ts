import { detectAll } from 'jschardet';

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

/** The legacy encodings that bytes (given as Latin-1) may be in, likeliest first. */
export function guessCharsets(latin1: string): string[] {
  return detectAll(Buffer.from(tellingPart(latin1), 'latin1'), { minimumThreshold: 0 })
    .flatMap(({ encoding, confidence }) => {
      if (!encoding || /^(utf|ascii)/i.test(encoding)) return [];
      const weight = WEIGHTS.find(([names]) => names.test(encoding))?.[1] ?? RARE_WEIGHT;
      return [{ encoding, score: confidence * weight }];
    })
    .sort((a, b) => b.score - a.score)
    .map(({ encoding }) => encoding);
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
