import { isUtf8 } from 'node:buffer';
import { ApiError } from '@skerry/api/errors';
import { parseJson } from '@skerry/api/exact-json';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
/** Setting this bit makes a square bracket a brace. */
const BRACE_BIT = 0x20;
const OPEN = 0x7b;
const CLOSE = 0x7d;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Follows the strings and brackets of JSON that may be cut anywhere, without parsing it. */
export class Nesting {
  depth = 0;
  #isInString = false;
  #isEscaped = false;

  /** The index of the next bracket or brace that is outside strings, or -1. */
  nextBracket(bytes: Uint8Array, from: number): number {
    for (let at = from; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (this.#isInString) {
        this.#isInString = this.#isEscaped || byte !== QUOTE;
        this.#isEscaped = !this.#isEscaped && byte === BACKSLASH;
      } else if (byte === QUOTE) {
        this.#isInString = true;
      } else if ((byte | BRACE_BIT) === OPEN || (byte | BRACE_BIT) === CLOSE) {
        this.depth += (byte | BRACE_BIT) === OPEN ? 1 : -1;
        return at;
      }
    }
    return -1;
  }
}

/** Reads one JSON object, in which a 64-bit integer is a `bigint`. `subject` names the bytes in an error. */
export function parseObject(bytes: Buffer, subject: string, maxDepth: number): Record<string, unknown> {
  const invalid = (reason: string) => new ApiError('invalid-json', `could not parse ${subject} as JSON: ${reason}`);
  if (!isUtf8(bytes)) throw invalid('it is not valid UTF-8');
  const nesting = new Nesting();
  for (let at = nesting.nextBracket(bytes, 0); at >= 0; at = nesting.nextBracket(bytes, at + 1)) {
    if (nesting.depth > maxDepth) throw invalid(`it nests deeper than ${maxDepth} levels (--max-depth)`);
  }
  let value: unknown;
  try {
    value = parseJson(bytes.toString(), 'it');
  } catch (error) {
    throw invalid((error as Error).message.replace('it is not valid JSON: ', ''));
  }
  if (!isObject(value)) throw invalid('it must be an object');
  return value;
}
