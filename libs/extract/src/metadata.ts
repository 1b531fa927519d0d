import { decodeText } from './text/decode.js';

/**
 * Reads an `X.metadata` file: Java properties, in UTF-8 or whatever else an editor saved them in. The last of
 * duplicate keys wins. Rejects if the bytes are not text.
 */
export async function parseMetadata(bytes: Uint8Array): Promise<Map<string, string>> {
  const text = await decodeText(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  if (text === undefined) throw new Error('The metadata file is not text. It should hold lines such as "author=Ada".');

  const { parseLines } = await import('dot-properties');
  const entries = new Map<string, string>();
  // The parser continues a line only across \n.
  for (const line of parseLines(text.replace(/\r\n?/g, '\n'))) {
    if (!Array.isArray(line)) continue;
    const [key, value = ''] = line;
    if (key) entries.set(key.normalize(), value.normalize());
  }
  return entries;
}
