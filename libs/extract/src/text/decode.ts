import { isUtf8 } from 'node:buffer';
import { canonicalLabel, type Decoder, loadCharsets } from './charsets.js';
import { decodeWide, markedEncoding, unmarkedEncoding } from './wide-encoding.js';

const SAMPLE_BYTES = 8192;
const ESCAPE = 0x1b;
/** Bell, backspace, white space, the DOS end-of-file mark and escape: the control characters that text files hold. */
const TEXT_CONTROLS = new Set([7, 8, 9, 10, 11, 12, 13, 0x1a, ESCAPE]);

// These three match bytes that were read as Latin-1.
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const UTF8_SEQUENCES_OR_BYTE = new RegExp(`((?:${UTF8_SEQUENCE.source}){1,1000})|[\\x80-\\xff]`, 'g');
const HIGH_BYTE = /[\x80-\xff]/g;

/**
 * The text that bytes hold, or undefined if they are binary. Evidence counts in this order: a byte-order mark, the
 * shape of a Unicode encoding, the charset that was declared, and statistics. A declaration comes late because it
 * often outlives a conversion to UTF-8.
 */
export async function decodeText(bytes: Buffer, declared?: string): Promise<string | undefined> {
  return (await decoderOf(bytes, declared))?.(bytes);
}

/** What `decodeText` reads these bytes with. */
export async function decoderOf(bytes: Buffer, declared?: string): Promise<Decoder | undefined> {
  const marked = markedEncoding(bytes);
  if (marked) return (part) => decodeWide(part, marked);

  const validUtf8 = isUtf8(bytes);
  const { controls, zeros, length } = countControls(bytes);
  if (controls > 0 || !validUtf8) {
    const wide = unmarkedEncoding(bytes);
    if (wide) return (part) => decodeWide(part, wide);
  }
  // A stray control character does not make a log or a source file binary.
  const isBinary = validUtf8 ? controls > 0.05 * length + (zeros ? 0 : 1) : zeros > 2 || controls > 0.01 * length + 1;
  if (isBinary) return undefined;

  if (validUtf8 && !switchesToJapanese(bytes)) return (part) => part.toString().replace(/^\ufeff/, '');
  const decoderFor = await loadCharsets();
  if (validUtf8) return decoderFor('iso-2022-jp');

  const latin1 = bytes.toString('latin1');
  if (isMostlyUtf8(latin1)) return (part) => decodeMixed(part.toString('latin1'), decoderFor('windows-1252'));
  // Unicode has been ruled out, whatever the declaration says.
  const decoder = declared && !/utf|ucs|unicode|ascii/i.test(declared) ? decoderFor(declared) : undefined;
  if (decoder) return decoder;
  const { likeliestEncoding } = await import('./likeliest-encoding.js');
  return decoderFor(likeliestEncoding(latin1, decoderFor));
}

/** The legacy encoding of a part of a text, by iconv-lite's name for it. Undefined if it is UTF-8, or nearly so. */
export async function guessCharset(sample: Buffer): Promise<string | undefined> {
  const latin1 = sample.toString('latin1');
  if (isUtf8(sample) || isMostlyUtf8(latin1)) return undefined;
  const { likeliestEncoding } = await import('./likeliest-encoding.js');
  return canonicalLabel(likeliestEncoding(latin1, await loadCharsets()));
}

/** Counts the control characters that text does not hold, leaving out the zeros with which a file may be padded. */
function countControls(bytes: Buffer): { controls: number; zeros: number; length: number } {
  let length = Math.min(bytes.length, SAMPLE_BYTES);
  while (length > 1 && bytes[length - 1] === 0 && bytes[length - 2] === 0) length--;
  const padded = length > 16 && bytes[length - 1] === 0;
  if (padded) length--;

  let controls = 0;
  let zeros = 0;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte < 0x20 && !TEXT_CONTROLS.has(byte)) controls++;
    if (byte === 0) zeros++;
  }
  return { controls, zeros, length };
}

/** ISO-2022-JP keeps to seven bits, so it passes for UTF-8. */
function switchesToJapanese(bytes: Buffer): boolean {
  return bytes.includes(ESCAPE) && (bytes.includes('\x1b$B') || bytes.includes('\x1b$@'));
}

/** True of UTF-8 that was cut short or had a line pasted in. In other encodings, valid sequences are the exception. */
function isMostlyUtf8(latin1: string): boolean {
  if (latin1.startsWith('\xef\xbb\xbf')) return true;
  const first = latin1.search(HIGH_BYTE);
  const sample = latin1.slice(first, first + 16 * SAMPLE_BYTES);
  const sequences = sample.match(UTF8_SEQUENCE)?.length ?? 0;
  const strays = sample.replace(UTF8_SEQUENCE, '').match(HIGH_BYTE)?.length ?? 0;
  const alphabetIsLatin = sequences + strays < sample.length / 8;
  return sequences >= (alphabetIsLatin ? 1.5 : 4) * strays;
}

function decodeMixed(latin1: string, western: Decoder | undefined): string {
  const text = latin1.replace(UTF8_SEQUENCES_OR_BYTE, (match, sequences: string | undefined) => {
    const bytes = Buffer.from(match, 'latin1');
    return sequences ? bytes.toString() : (western?.(bytes) ?? match);
  });
  return text.replace(/^\ufeff/, '');
}
