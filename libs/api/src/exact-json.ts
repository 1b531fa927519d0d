// JSON in which a 64-bit integer keeps all its digits, as a `bigint`.
import { ApiError } from './errors.js';

/** Sixteen digits, but not those of a fraction, which nearly every score has. */
const MAY_BE_ROUNDED = /(?<![\d.])\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const LONG = /^-?\d{16,19}$/;

/** More than the deepest query that can be allowed, with two levels for each of its own, and well within the stack. */
const MAX_NESTING = 1100;

function isTooDeep(text: string): boolean {
  let depth = 0;
  for (let at = 0, isInString = false; at < text.length && depth <= MAX_NESTING; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += Number(character === '\\');
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
  }
  return depth > MAX_NESTING;
}

/** `subject` starts the message of the error. No text at all reads as `{}`. */
export function parseJson(text: string, subject: string): unknown {
  if (text.length > MAX_NESTING && isTooDeep(text)) {
    throw new ApiError('too-complex', `${subject} nests deeper than any query may (--max-depth).`);
  }
  try {
    const value = JSON.parse(text.trim() || '{}') as unknown;
    return MAY_BE_ROUNDED.test(text) ? parseAgainExactly(text.trim()) : value;
  } catch (error) {
    throw new ApiError('invalid-json', `${subject} is not valid JSON: ${(error as Error).message}.`);
  }
}

/** For text that is known to be JSON. Each long goes through the parser as a string with a mark that no other has. */
function parseAgainExactly(text: string): unknown {
  const mark = randomHex();
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    LONG.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}

/** `JSON.stringify`, with each `bigint` as a number, and `null` for what has no JSON. */
export function exactJson(value: unknown): string {
  try {
    return JSON.stringify(value) ?? 'null';
  } catch {
    // Most values hold no bigint, and a replacer is slow. Any other fault is met again.
    const mark = randomHex();
    const marked = JSON.stringify(value, (_key, member: unknown) =>
      typeof member === 'bigint' ? `${mark}${member}` : member,
    );
    return marked.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
  }
}

/** 128 random bits. A page that is not served over TLS has no `crypto.randomUUID`. */
export function randomHex(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(16).padStart(8, '0')).join('');
}
