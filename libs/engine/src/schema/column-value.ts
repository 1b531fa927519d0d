import type { Bounds } from '../query/query.js';

/** The field types whose values have an order. A column holds each as a signed 64-bit integer that sorts alike. */
export type OrderedType = 'long' | 'double' | 'date' | 'boolean';

export interface GeoPoint {
  readonly lat: number;
  readonly lon: number;
}

export const MIN_LONG = -(2n ** 63n);
export const MAX_LONG = 2n ** 63n - 1n;

const asDouble = new Float64Array(1);
const asLong = new BigInt64Array(asDouble.buffer);

/** Negative doubles descend as their bits ascend, so all their bits but the sign are flipped. Its own inverse. */
const flipNegative = (bits: bigint): bigint => (bits < 0n ? bits ^ MAX_LONG : bits);

export function encodeDouble(value: number): bigint {
  // Adding zero turns -0 into 0, so that a search for one finds the other.
  asDouble[0] = value + 0;
  return flipNegative(asLong[0]);
}

export function decodeDouble(encoded: bigint): number {
  asLong[0] = flipNegative(encoded);
  return asDouble[0];
}

const LATITUDE_STEP = 180 / 2 ** 32;
const LONGITUDE_STEP = 360 / 2 ** 32;

const LAST_STEP = 2 ** 31 - 1;

/** The stored form of a coordinate. The end of its range shares the last step. */
export const latitudeStep = (lat: number): number => (lat === 90 ? LAST_STEP : Math.floor(lat / LATITUDE_STEP));
export const longitudeStep = (lon: number): number => (lon === 180 ? LAST_STEP : Math.floor(lon / LONGITUDE_STEP));

/** Latitude in the high half and longitude in the low, each rounded down by at most a centimetre, as in Lucene. */
export function encodeGeo({ lat, lon }: GeoPoint): bigint {
  return (BigInt(latitudeStep(lat)) << 32n) | BigInt(longitudeStep(lon) >>> 0);
}

/** The least and greatest column values within the bounds, or `undefined` if there are none. */
export function columnBounds(
  type: OrderedType,
  { gt, gte, lt, lte }: Bounds<number | bigint>,
): [min: bigint, max: bigint] | undefined {
  if ([gt, gte, lt, lte].some(Number.isNaN)) return undefined;
  const encode = (bound: number | bigint, round: (value: number) => number): bigint =>
    type === 'double' ? encodeDouble(Number(bound)) : toInteger(bound, round);

  let min = MIN_LONG;
  let max = MAX_LONG;
  if (gte !== undefined) min = encode(gte, Math.ceil);
  if (gt !== undefined) min = encode(gt, Math.floor) + 1n;
  if (lte !== undefined) max = encode(lte, Math.floor);
  if (lt !== undefined) max = encode(lt, Math.ceil) - 1n;
  if (min < MIN_LONG) min = MIN_LONG;
  if (max > MAX_LONG) max = MAX_LONG;
  return min <= max ? [min, max] : undefined;
}

function toInteger(bound: number | bigint, round: (value: number) => number): bigint {
  if (typeof bound === 'bigint') return bound;
  // Any integer beyond the 64-bit range can stand for an infinity.
  return BigInt(Number.isFinite(bound) ? round(bound) : Math.sign(bound) * 2 ** 64);
}
