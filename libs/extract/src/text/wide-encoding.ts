export type WideEncoding = 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** UTF-32 comes first because its little-endian mark begins with UTF-16's. */
const MARKS: [WideEncoding, string][] = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
];

const SAMPLE_BYTES = 4096;

/** Scripts that any text may mix with its own. */
const COMMON = /[\t\n\r -~\u00a0-\u024f\u1e00-\u1eff\u2000-\u27bf\u{1f000}-\u{1faff}]|\p{Script=Inherited}/gu;
const EAST_ASIAN = /[\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff00-\uffef]/gu;
const ALPHABETS = /[\u0370-\u11ff]/gu;
const KANA = /[\u3041-\u3096\u30a0-\u30ff]/g;
const SEPARATORS = /[ \t\n\r\u3001\u3002\uff0c]/g;

export function markedEncoding(bytes: Buffer): WideEncoding | undefined {
  const start = bytes.toString('hex', 0, 4);
  return MARKS.find(([, mark]) => start.startsWith(mark))?.[0];
}

/** The form of UTF-16 or UTF-32 in which bytes without a mark read as writing, if there is one. */
export function unmarkedEncoding(bytes: Buffer): WideEncoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  return MARKS.find(([encoding]) => isWriting(decodeWide(sample, encoding)))?.[0];
}

export function decodeWide(bytes: Buffer, encoding: WideEncoding): string {
  if (encoding.startsWith('utf-16')) return new TextDecoder(encoding).decode(bytes);
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const point = encoding === 'utf-32le' ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
    text += point <= 0x10ffff ? String.fromCodePoint(point) : '\ufffd';
  }
  return text.replace(/^\ufeff/, '') + (bytes.length % 4 === 0 ? '' : '\ufffd');
}

/**
 * Most pairs of bytes are some Han character, so a wrong reading is full of letters too. What it lacks is spaces,
 * punctuation and the letters of small scripts, and what it has is characters from all over Unicode.
 */
function isWriting(text: string): boolean {
  const length = [...text].length;
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const alphabetic = count(COMMON) + count(ALPHABETS);
  if (length < 2 || alphabetic + count(EAST_ASIAN) < 0.97 * length) return false;
  const fromSmallScripts = count(/[ -~]/g) + count(ALPHABETS) + count(KANA);
  return fromSmallScripts >= 0.4 * length || count(SEPARATORS) >= 0.01 * length;
}
