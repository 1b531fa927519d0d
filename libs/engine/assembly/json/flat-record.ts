// Reads a JSON object on one line, whose members are scalars or arrays of scalars. It gives up on anything else, valid
// or not, so it never has to say what is wrong: src/schema/flat-record.ts leaves those to JSON.parse.
import { encode } from '../analysis/utf8';

/** Also an empty array, which holds as little. */
export const NULL_VALUE: i32 = 0;
export const FALSE_VALUE: i32 = 1;
export const TRUE_VALUE: i32 = 2;
/** Of at most 15 digits, so a double holds it exactly. */
export const INTEGER_VALUE: i32 = 3;
const NUMBER_VALUE: i32 = 4;
export const STRING_VALUE: i32 = 5;

/** One value. src/schema/flat-record.ts reads the same layout. */
@unmanaged
class Value {
  integer: f64;
  kind: i32;
  /** -1 for a member's own value, and otherwise its place in the member's array. */
  item: i32;
  key: usize;
  keyLength: i32;
  /** A string without its escapes, or a number as it was written. */
  text: usize;
  length: i32;
}

const MOST_RECORD_VALUES: i32 = 2048;
export const RECORD_VALUES: usize = memory.data(MOST_RECORD_VALUES * offsetof<Value>(), 16);
/** For each member, how far into the record the comma or brace after it is. */
export const MEMBER_ENDS: usize = memory.data(MOST_RECORD_VALUES * sizeof<i32>(), 16);

const QUOTE: u8 = 0x22;
const PLUS: u8 = 0x2b;
const COMMA: u8 = 0x2c;
const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const COLON: u8 = 0x3a;
const OPEN_BRACKET: u8 = 0x5b;
const BACKSLASH: u8 = 0x5c;
const CLOSE_BRACKET: u8 = 0x5d;
const OPEN_BRACE: u8 = 0x7b;
const CLOSE_BRACE: u8 = 0x7d;
// Four letters, as a little-endian load sees them.
const NULL = 0x6c6c756e;
const TRUE = 0x65757274;
const ALSE = 0x65736c61;
const EXACT_DIGITS: usize = 15;

/** The next byte to read. The record ends in a zero byte, which nothing takes, so no step tests for the end. */
let at: usize = 0;
/** Where the next string goes. */
let out: usize = 0;
let count = 0;
let highBits = 0;

/**
 * Fills `RECORD_VALUES` and gives their number, or 0. `strings` needs as much room as the record. The byte after the
 * record is overwritten.
 */
export function scanRecord(record: usize, length: i32, strings: usize): i32 {
  store<u8>(record + length, 0);
  at = record;
  out = strings;
  count = highBits = 0;
  if (!take(OPEN_BRACE)) return 0;
  let members = 0;
  do {
    if (!readMember()) return 0;
    skipSpace();
    store<i32>(MEMBER_ENDS + members++ * sizeof<i32>(), i32(at - record));
  } while (take(COMMA));
  if (!take(CLOSE_BRACE)) return 0;
  skipSpace();
  return at === record + length ? count : 0;
}

/** If not, the last record may not be valid UTF-8. */
export function isRecordAscii(): bool {
  return highBits === 0;
}

function skipSpace(): void {
  while (load<u8>(at) === 0x20 || load<u8>(at) === 0x09) at++;
}

function take(sign: u8): bool {
  skipSpace();
  if (load<u8>(at) !== sign) return false;
  at++;
  return true;
}

function readMember(): bool {
  const key = out;
  if (!take(QUOTE) || !readString() || !take(COLON)) return false;
  const keyLength = i32(out - key);
  const isArray = take(OPEN_BRACKET);
  const isEmpty = isArray && take(CLOSE_BRACKET);
  for (let item = isArray ? 0 : -1; count < MOST_RECORD_VALUES; item++) {
    const value = changetype<Value>(RECORD_VALUES + count++ * offsetof<Value>());
    value.key = key;
    value.keyLength = keyLength;
    value.item = item;
    value.kind = NULL_VALUE;
    if (isEmpty) return true;
    if (!readScalar(value)) return false;
    if (!isArray || take(CLOSE_BRACKET)) return true;
    if (!take(COMMA)) return false;
  }
  return false;
}

function readScalar(value: Value): bool {
  if (take(QUOTE)) {
    value.kind = STRING_VALUE;
    value.text = out;
    const isRead = readString();
    value.length = i32(out - value.text);
    return isRead;
  }
  if (load<i32>(at) === NULL) return readWord(value, NULL_VALUE, 4);
  if (load<i32>(at) === TRUE) return readWord(value, TRUE_VALUE, 4);
  if (load<u8>(at) === 0x66 && load<i32>(at, 1) === ALSE) return readWord(value, FALSE_VALUE, 5);
  return readNumber(value);
}

function readWord(value: Value, kind: i32, length: usize): bool {
  value.kind = kind;
  at += length;
  return true;
}

function readNumber(value: Value): bool {
  value.text = at;
  const isNegative = load<u8>(at) === MINUS;
  const digits = (at += usize(isNegative));
  const whole = readDigits();
  if (whole < 0 || (load<u8>(digits) === ZERO && at > digits + 1)) return false;
  const wholeEnd = at;
  if (load<u8>(at) === POINT) {
    at++;
    if (readDigits() < 0) return false;
  }
  if ((load<u8>(at) | 0x20) === 0x65) {
    at += load<u8>(at, 1) === PLUS || load<u8>(at, 1) === MINUS ? 2 : 1;
    if (readDigits() < 0) return false;
  }
  value.kind = at === wholeEnd && at - digits <= EXACT_DIGITS ? INTEGER_VALUE : NUMBER_VALUE;
  value.integer = isNegative ? -whole : whole;
  value.length = i32(at - value.text);
  return true;
}

/** Gives their value, or -1 if there are none. */
function readDigits(): f64 {
  const start = at;
  let sum: f64 = 0;
  while (u32(load<u8>(at)) - ZERO < 10) sum = sum * 10 + f64(load<u8>(at++) - ZERO);
  return at === start ? -1 : sum;
}

/** Copies a string whose opening quote has been taken, 16 bytes at a time between its escapes. */
function readString(): bool {
  while (true) {
    const bytes = v128.load(at);
    v128.store(out, bytes);
    const signs = v128.or(i8x16.eq(bytes, i8x16.splat(QUOTE)), i8x16.eq(bytes, i8x16.splat(BACKSLASH)));
    const run = ctz(i8x16.bitmask(v128.or(signs, i8x16.lt_u(bytes, i8x16.splat(0x20)))) | 0x10000);
    highBits |= i8x16.bitmask(bytes) & ((1 << run) - 1);
    at += run;
    out += run;
    if (run === 16) continue;
    const sign = load<u8>(at++);
    if (sign !== BACKSLASH) return sign === QUOTE;
    const codePoint = readEscape();
    if (codePoint < 0) return false;
    out = encode(codePoint, out);
  }
}

/** Negative for a bad escape, and for half of a surrogate pair. */
function readEscape(): i32 {
  const letter = load<u8>(at++);
  if (letter === QUOTE || letter === BACKSLASH || letter === 0x2f) return letter;
  if (letter === 0x6e) return 0x0a; // n
  if (letter === 0x74) return 0x09; // t
  if (letter === 0x72) return 0x0d; // r
  if (letter === 0x62) return 0x08; // b
  if (letter === 0x66) return 0x0c; // f
  if (letter !== 0x75) return -1; // u

  const unit = readHex();
  if ((unit & ~0x7ff) !== 0xd800) return unit;
  if (unit >= 0xdc00 || load<u8>(at) !== BACKSLASH || load<u8>(at, 1) !== 0x75) return -1;
  at += 2;
  const low = readHex();
  return (low & ~0x3ff) === 0xdc00 ? 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff) : -1;
}

function readHex(): i32 {
  let unit = 0;
  for (let i = 0; i < 4; i++) {
    const character = u32(load<u8>(at++));
    const digit = character - ZERO;
    const letter = (character | 0x20) - 0x61;
    if (digit >= 10 && letter >= 6) return -1;
    unit = unit * 16 + (digit < 10 ? digit : letter + 10);
  }
  return unit;
}
