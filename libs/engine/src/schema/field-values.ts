import { encodeDouble, encodeGeo, MAX_LONG, MIN_LONG, type GeoPoint } from './column-value.js';
import { roundDown } from './date-resolution.js';
import type { FieldDefinition, FieldType } from './field.js';
import { parseIsoDate } from './iso-date.js';
import { invalidDocument, isJsonObject, parseDecimal, showValue, type JsonValue } from './json-text.js';
import type { PreparedField } from './prepared-document.js';

/** The longest id or keyword, in UTF-8. Lucene has the same limit. */
export const MAX_TERM_BYTES = 32_766;

export function isTooLongForTerm(text: string): boolean {
  return text.length * 3 > MAX_TERM_BYTES && Buffer.byteLength(text) > MAX_TERM_BYTES;
}

const fitsLong = (value: bigint): boolean => value >= MIN_LONG && value <= MAX_LONG;

function toNumber(value: JsonValue): number | bigint | undefined {
  if (typeof value === 'string') return parseDecimal(value.trim());
  return typeof value === 'number' || typeof value === 'bigint' ? value : undefined;
}

function toLong(value: JsonValue): bigint | undefined {
  const number = toNumber(value);
  if (typeof number === 'bigint') return fitsLong(number) ? number : undefined;
  return number !== undefined && Number.isSafeInteger(number) ? BigInt(number) : undefined;
}

function toDouble(value: JsonValue): bigint | undefined {
  const number = Number(toNumber(value));
  return Number.isFinite(number) ? encodeDouble(number) : undefined;
}

function toDate(value: JsonValue): bigint | undefined {
  const span = typeof value === 'string' ? parseIsoDate(value.trim()) : undefined;
  return span ? BigInt(span.first) : toLong(value);
}

const BOOLEANS = new Map([
  ['false', 0],
  ['0', 0],
  ['true', 1],
  ['1', 1],
]);

/** 1 for true and 0 for false. */
export const parseBoolean = (text: string): number | undefined => BOOLEANS.get(text.toLowerCase());

function toBoolean(value: JsonValue): bigint | undefined {
  const bit = typeof value === 'object' ? undefined : parseBoolean(String(value).trim());
  return bit === undefined ? undefined : BigInt(bit);
}

/** Reads `{"lat", "lon"}`, `[lat, lon]` or `"lat,lon"`. */
export function toPoint(value: JsonValue): GeoPoint | undefined {
  let pair = typeof value === 'string' ? value.split(',', 3) : value;
  if (isJsonObject(pair)) pair = [pair.lat, pair.lon];
  if (!Array.isArray(pair) || pair.length !== 2) return undefined;
  const [lat, lon] = pair.map((part) => Number(toNumber(part)));
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : undefined;
}

function toGeo(value: JsonValue): bigint | undefined {
  const point = toPoint(value);
  return point && encodeGeo(point);
}

const COLUMNS = {
  long: { encode: toLong, takes: 'a whole number of at most 64 bits, in plain digits' },
  double: { encode: toDouble, takes: 'a finite number' },
  date: { encode: toDate, takes: 'an ISO 8601 date such as 2024-03-05T14:30:00Z, or epoch milliseconds' },
  boolean: { encode: toBoolean, takes: 'true or false' },
  geo: { encode: toGeo, takes: '{"lat": -90 to 90, "lon": -180 to 180}, [lat, lon] or "lat,lon"' },
};

export function wrongValue(name: string, type: FieldType, value: JsonValue): Error {
  const takes = type === 'text' || type === 'keyword' || type === 'stored' ? 'a string' : COLUMNS[type].takes;
  return invalidDocument(`The ${type} field ${showValue(name)} takes ${takes}, not ${showValue(value)}.`);
}

export function toText(value: JsonValue): string {
  return typeof value === 'string' ? value.toWellFormed() : `${value as number | bigint | boolean}`;
}

/** Each run of bytes has one spelling, so that equal bytes are equal terms. */
function checkBase64(name: string, value: JsonValue): void {
  if (typeof value === 'string' && Buffer.from(value, 'base64').toString('base64') === value) return;
  throw invalidDocument(`The binary field ${showValue(name)} takes base64 with padding, not ${showValue(value)}.`);
}

/** Checks and converts the values of any field but a text field. They are scalars except in a `geo` field. */
export function prepareField(name: string, field: FieldDefinition, values: JsonValue[]): PreparedField | undefined {
  const { type, binary, resolution } = field;
  if (binary) for (const value of values) checkBase64(name, value);
  if (type === 'stored' || type === 'text') return undefined;
  if (type === 'keyword') {
    const terms = values.map(toText);
    if (terms.some(isTooLongForTerm)) {
      throw invalidDocument(
        `A value of the keyword field ${showValue(name)} is longer than the limit of ${MAX_TERM_BYTES} bytes.`,
      );
    }
    return { name, type, values: terms };
  }
  const encoded = values.map((value) => {
    const exact = COLUMNS[type].encode(value);
    const column = resolution && exact !== undefined ? roundDown(exact, resolution) : exact;
    if (column === undefined) throw wrongValue(name, type, value);
    return column;
  });
  return { name, type, values: encoded };
}

/** What a document's language field says. It is empty if there is no value, and the first counts if there are several. */
export const languageTag = (values: JsonValue[] = []): string => (values.length > 0 ? toText(values[0]) : '');

const SHORTEST_INFERRED_DATE = 'YYYY-MM-DD'.length;

const looksLikeDate = (value: JsonValue): boolean =>
  typeof value === 'string' && value.length >= SHORTEST_INFERRED_DATE && parseIsoDate(value) !== undefined;

/** The type for a new field, from its values in the first document that has it. */
export function inferType(values: JsonValue[]): FieldType {
  if (values.every(isJsonObject)) return 'geo';
  if (values.every((value) => typeof value === 'boolean')) return 'boolean';
  if (values.every((value) => typeof value === 'number' || typeof value === 'bigint')) {
    // A price of 3 is soon followed by one of 3.5, so `long` is only for integers that a double would round.
    const needsLong = values.some((value) => typeof value === 'bigint');
    return needsLong && values.every((value) => toLong(value) !== undefined) ? 'long' : 'double';
  }
  return values.every(looksLikeDate) ? 'date' : 'text';
}
