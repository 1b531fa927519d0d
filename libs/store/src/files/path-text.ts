import { isUtf8 } from 'node:buffer';

const MARK = '\uFFFD';
const ESCAPED_BYTE = /\uFFFD([0-9A-F]{2})/;
const LONGEST_CHARACTER = 4;

/**
 * A path's bytes as well-formed text, reversibly. A byte that is not UTF-8 becomes U+FFFD and two hexadecimal digits,
 * and so do the bytes of a real U+FFFD, so that no two paths give the same text.
 */
export function decodePath(bytes: Buffer): string {
  const plain = bytes.toString();
  if (!plain.includes(MARK)) return plain;
  let text = '';
  for (let start = 0; start < bytes.length;) {
    const character = characterAt(bytes, start);
    text += character?.toString() ?? MARK + bytes.readUInt8(start).toString(16).toUpperCase();
    start += character?.length ?? 1;
  }
  return text;
}

/** What to hand to `node:fs` for a path that `decodePath` gave. */
export function encodePath(text: string): string | Buffer {
  if (!text.includes(MARK)) return text;
  return Buffer.concat(text.split(ESCAPED_BYTE).map((part, place) => Buffer.from(part, place % 2 ? 'hex' : 'utf8')));
}

function characterAt(bytes: Buffer, start: number): Buffer | undefined {
  for (let length = 1; length <= LONGEST_CHARACTER; length++) {
    const character = bytes.subarray(start, start + length);
    if (isUtf8(character)) return character.toString() === MARK ? undefined : character;
  }
  return undefined;
}
