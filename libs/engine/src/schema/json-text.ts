/// <reference lib="es2024.string" />
import { isUtf8 } from 'node:buffer';
import { parse as parseLosslessly, stringify as stringifyLosslessly } from 'lossless-json';
import { EngineError } from '../errors.js';

/** An integer that a double cannot hold is a `bigint`. */
export type JsonValue = null | boolean | number | bigint | string | JsonValue[] | JsonObject;
export interface JsonObject {
  [key: string]: JsonValue;
}

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const invalidDocument = (message: string, cause?: unknown): EngineError =>
  new EngineError('invalid-document', message, cause === undefined ? {} : { cause });

/** A short form of a user's value, for an error message. */
export function showValue(value: unknown): string {
  if (Array.isArray(value)) return 'an array';
  if (isJsonObject(value)) return 'an object';
  const text = String(value);
  const short = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return typeof value === 'string' ? JSON.stringify(short) : short;
}

const BYTE_ORDER_MARK = '\uFEFF';

/** The document as text that survives encoding to UTF-8. */
export function toJsonText(document: string | Uint8Array | object): string {
  let text: string;
  if (document instanceof Uint8Array) {
    if (!isUtf8(document)) throw invalidDocument('The document is not valid UTF-8.');
    text = Buffer.from(document.buffer, document.byteOffset, document.byteLength).toString();
  } else {
    text = typeof document === 'string' ? escapeLoneSurrogates(document) : stringify(document);
  }
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

function escapeLoneSurrogates(text: string): string {
  return text.isWellFormed()
    ? text
    : text.replace(/\p{Surrogate}/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`);
}

/** It looks at the holder's own member, since a `Buffer` has been through its `toJSON` by now. */
function bytesAsBase64(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const given = this[key];
  return given instanceof Uint8Array ? Buffer.from(given).toString('base64') : value;
}

/** JSON would write these as `{}` or `null`, and the caller would not learn that their contents are lost. */
function refuseIfLost(key: string, given: unknown, written: unknown): void {
  const isLost = written instanceof Map || written instanceof Set || written instanceof Promise;
  if (isLost) throw new TypeError(`${key === '' ? 'it' : showValue(key)} is a ${written[Symbol.toStringTag]}`);
  if (written === null && given instanceof Date) throw new RangeError(`${showValue(key)} is an invalid date`);
}

function stringify(document: object): string {
  let hasBigInt = false;
  function inspect(this: Record<string, unknown>, key: string, value: unknown): unknown {
    if (typeof value === 'object') {
      refuseIfLost(key, this[key], value);
      return bytesAsBase64.call(this, key, value);
    }
    if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError(`${showValue(key)} is ${value}`);
    if (typeof value !== 'bigint') return value;
    hasBigInt = true;
    return null;
  }
  try {
    const text: string | undefined = JSON.stringify(document, inspect);
    return (hasBigInt ? stringifyLosslessly(document, bytesAsBase64) : text) ?? 'null';
  } catch (error) {
    throw invalidDocument(`The document cannot be written as JSON: ${(error as Error).message}`, error);
  }
}

export function parseJsonObject(text: string, maxDepth: number): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw invalidDocument(`The document is not valid JSON: ${(error as Error).message}`, error);
  }
  if (!isJsonObject(value)) throw invalidDocument(`A document must be a JSON object, not ${showValue(value)}.`);
  if (!checkDepthAndFindLongNumber(value, 1, maxDepth)) return value;
  return parseLosslessly(text, null, {
    parseNumber: parseExactly,
    onDuplicateKey: ({ newValue }) => newValue,
  }) as JsonObject;
}

function checkDepthAndFindLongNumber(value: JsonValue, depth: number, maxDepth: number): boolean {
  if (typeof value === 'number') return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== 'object' || value === null) return false;
  if (depth > maxDepth) throw invalidDocument(`The document is nested deeper than the limit of ${maxDepth} levels.`);
  let found = false;
  for (const child of Array.isArray(value) ? value : Object.values(value)) {
    if (checkDepthAndFindLongNumber(child, depth + 1, maxDepth)) found = true;
  }
  return found;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WHOLE = /^([+-]?\d+)(?:\.0*)?$/;

function parseExactly(decimal: string): number | bigint {
  const rounded = Number(decimal);
  if (Math.abs(rounded) <= Number.MAX_SAFE_INTEGER || !Number.isFinite(rounded)) return rounded;
  const digits = WHOLE.exec(decimal)?.[1];
  return digits === undefined ? rounded : BigInt(digits);
}

/** Reads a decimal number, as a `bigint` if it is a whole one that a double would round. */
export function parseDecimal(text: string): number | bigint | undefined {
  return DECIMAL.test(text) ? parseExactly(text) : undefined;
}

/** Parts the members of a valid JSON object into two objects, leaving each member's text as it is. */
export function partitionMembers(text: string, isChosen: (key: string) => boolean): { chosen: string; rest: string } {
  const chosen: string[] = [];
  const rest: string[] = [];
  for (const part of partsOf(text)) (isChosen(part.key!) ? chosen : rest).push(part.text);
  return { chosen: `{${chosen.join(',')}}`, rest: `{${rest.join(',')}}` };
}

/** The text of each member of a valid JSON object, with its key, or of each item of an array. */
export function partsOf(text: string): { key: string | undefined; text: string }[] {
  const parts = [];
  let start = text.search(/[{[]/) + 1;
  const isObject = text[start - 1] === '{';
  let key: string | undefined;
  for (let at = start, depth = 1; depth > 0; at++) {
    const character = text[at];
    if (character === '"') {
      const end = closingQuote(text, at);
      if (isObject) key ??= JSON.parse(text.slice(at, end + 1)) as string;
      at = end;
    } else if (character === '{' || character === '[') {
      depth++;
    } else if (character === '}' || character === ']') {
      depth--;
    }
    if (depth === 0 || (depth === 1 && character === ',')) {
      const part = text.slice(start, at);
      if (part.trim() !== '') parts.push({ key, text: part });
      start = at + 1;
      key = undefined;
    }
  }
  return parts;
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); ; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text[at - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at;
  }
}
