/** How many bytes `sniffEncoding` looks at. */
export const SNIFFED_BYTES = 4;

const ASCII = -1;

/** By byte-order mark, or else by the zero bytes around a first character that is ASCII, as JSON's and YAML's is. */
const SIGNATURES: readonly (readonly [encoding: string, ...bytes: number[]])[] = [
  ['utf-8', 0xef, 0xbb, 0xbf],
  ['utf-32le', 0xff, 0xfe, 0, 0],
  ['utf-32be', 0, 0, 0xfe, 0xff],
  ['utf-16le', 0xff, 0xfe],
  ['utf-16be', 0xfe, 0xff],
  ['utf-32le', ASCII, 0, 0, 0],
  ['utf-32be', 0, 0, 0, ASCII],
  ['utf-16le', ASCII, 0],
  ['utf-16be', 0, ASCII],
];

function matches(expected: number, byte: number | undefined): boolean {
  return expected === ASCII ? byte !== undefined && byte > 0 && byte < 0x80 : byte === expected;
}

/** The Unicode encoding that a text's first bytes show, if they show one. */
export function sniffEncoding(head: Uint8Array): string | undefined {
  return SIGNATURES.find(([, ...bytes]) => bytes.every((expected, at) => matches(expected, head[at])))?.[0];
}
