import type { GeoPoint } from '../../schema/column-value.js';

const STEPS = 2 ** 32;

/** The point that a column's value stands for. Searches decode points only in the kernels. */
export function decodeGeo(encoded: bigint): GeoPoint {
  return { lat: Number(encoded >> 32n) * (180 / STEPS), lon: Number(BigInt.asIntN(32, encoded)) * (360 / STEPS) };
}
