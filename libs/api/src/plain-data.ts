// JSON that loses nothing of what the engine's calls hold. Objects, strings, booleans, null and ordinary numbers are
// themselves, and every array starts with a tag that says what it stands for:
//
//   { limit: 1, sort: [5n, NaN] }   is   [1, {"limit": 1, "sort": ["list", ["bigint", "5"], ["number", "NaN"]]}]
//
// The first number is the version. V8's own serializer is not used, as an older Node cannot read a newer one's.
import { ApiError } from './errors.js';

const VERSION = 1;
/** Deeper than any query that the engine takes, and well within the stack. */
const MAX_DEPTH = 1500;

function mapValues(object: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

function pack(value: unknown): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (value === undefined) return ['undefined'];
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (Object.is(value, -0)) return ['number', '-0'];
  if (typeof value === 'number') return Number.isFinite(value) ? value : ['number', String(value)];
  if (Array.isArray(value)) return ['list', ...value.map(pack)];
  if (value instanceof Uint8Array) return ['bytes', Buffer.from(value).toString('base64')];
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return mapValues(value, pack);
  throw new TypeError(`${Object.prototype.toString.call(value)} is not plain data, so it cannot be encoded.`);
}

function unpack(packed: unknown, depth: number): unknown {
  if (typeof packed !== 'object' || packed === null) return packed;
  if (depth > MAX_DEPTH) throw new RangeError('It is nested too deeply');
  if (!Array.isArray(packed)) return mapValues(packed, (value) => unpack(value, depth + 1));
  const [tag, text] = packed as unknown[];
  if (tag === 'list') return packed.slice(1).map((item) => unpack(item, depth + 1));
  if (tag === 'undefined') return undefined;
  if (typeof text === 'string') {
    if (tag === 'number') return Number(text);
    if (tag === 'bigint' && /^-?\d{1,100}$/.test(text)) return BigInt(text);
    if (tag === 'bytes') return new Uint8Array(Buffer.from(text, 'base64'));
  }
  throw new TypeError('It holds a value of no known kind');
}

export function encodePlainData(value: unknown): Buffer {
  return Buffer.from(JSON.stringify([VERSION, pack(value)]));
}

export function decodePlainData(bytes: Buffer): unknown {
  let version: unknown;
  try {
    const envelope: unknown = JSON.parse(bytes.toString());
    if (!Array.isArray(envelope) || typeof envelope[0] !== 'number') throw new TypeError('It has no version');
    version = envelope[0];
    if (version === VERSION) return unpack(envelope[1], 0);
  } catch (error) {
    throw new ApiError('invalid-request', `A peer's data cannot be read. ${(error as Error).message}.`);
  }
  throw new ApiError(
    'unsupported-format',
    `A peer's data has version ${String(version)}, and this skerry reads ${VERSION}.`,
  );
}
