// JSON in which a 64-bit integer keeps all its digits, as a `bigint`.
import { ApiError } from './errors.js';

const MAY_BE_ROUNDED = /\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const LONG = /^-?\d{16,19}$/;

/** `subject` starts the message of the error. No text at all reads as `{}`. */
export function parseJson(text: string, subject: string): unknown {
  try {
    const value = JSON.parse(text.trim() || '{}') as unknown;
    return MAY_BE_ROUNDED.test(text) ? parseAgainExactly(text.trim()) : value;
  } catch (error) {
    throw new ApiError('invalid-json', `${subject} is not valid JSON: ${(error as Error).message}.`);
  }
}

/** For text that is known to be JSON. Each long goes through the parser as a string with a mark that no other has. */
function parseAgainExactly(text: string): unknown {
  const mark = crypto.randomUUID();
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    LONG.test(token) && !Number.isSafeInteger(Number(token)) ? `"${mark}${token}"` : token,
  );
  return JSON.parse(marked, (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value,
  );
}

/** Like `JSON.stringify` for plain data, and much slower. */
export function exactJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map(exactJson).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${exactJson(member)}`).join(',')}}`;
}
