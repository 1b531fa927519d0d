// Distances on a sphere. The haversine of the angle between two points grows with their distance, so comparisons
// use it and skip the arcsine.
import { intAt } from '../byte-list';
import { COLUMN_BLOCK_DOCS, ColumnBlock } from '../codec/column';

/** The mean radius in metres, as in Lucene. */
export const EARTH_RADIUS: f64 = 6371008.7714;
export const RADIANS: f64 = Math.PI / 180;
/** The radians in one step of a stored latitude or longitude. */
export const LATITUDE_STEP: f64 = Math.PI / 4294967296.0;
export const LONGITUDE_STEP: f64 = LATITUDE_STEP * 2;

export function latitudeOf(point: i64): i32 {
  return i32(point >> 32);
}

export function longitudeOf(point: i64): i32 {
  return i32(point);
}

/** Taylor's series, which reaches a double's precision up to a right angle, and has no branch. */
function sine(x: f64): f64 {
  const square = x * x;
  const fourth = square * square;
  const low = -1.0 / 6 + square * (1.0 / 120) + fourth * (-1.0 / 5040 + square * (1.0 / 362880));
  const middle =
    -1.0 / 39916800 +
    square * (1.0 / 6227020800.0) +
    fourth * (-1.0 / 1307674368000.0 + square * (1.0 / 355687428096e3));
  const high = -1.0 / 121645100408832e3 + square * (1.0 / 5109094217170944e4);
  return x + x * square * (low + fourth * fourth * (middle + fourth * fourth * high));
}

/** Of a latitude in radians. */
export function cosine(latitude: f64): f64 {
  return sine(Math.PI / 2 - abs(latitude));
}

/** Of an angle of at most a full turn either way. */
export function haversine(angle: f64): f64 {
  const half = abs(angle) * 0.5;
  const value = sine(select<f64>(Math.PI - half, half, half > Math.PI / 2));
  return value * value;
}

function toMeters(value: f64): f64 {
  return value === Infinity ? value : 2 * EARTH_RADIUS * Math.asin(sqrt(min(value, 1.0)));
}

/** The haversine of a distance. Past half the way round it is more than any two points have. */
export function fromMeters(meters: f64): f64 {
  return meters >= Math.PI * EARTH_RADIUS ? 2 : haversine(meters / EARTH_RADIUS);
}

/** The haversine between a stored point and a place in radians. */
export function haversineTo(point: i64, lat: f64, lon: f64, cosLat: f64): f64 {
  const latitude = latitudeOf(point) * LATITUDE_STEP;
  return haversine(latitude - lat) + cosLat * cosine(latitude) * haversine(longitudeOf(point) * LONGITUDE_STEP - lon);
}

/** From a place in degrees to the doc's nearest point. Infinite if it has none. */
export function metersToNearest(column: usize, doc: i32, lat: f64, lon: f64): f64 {
  const block = ColumnBlock.of(column, doc);
  const place = doc & (COLUMN_BLOCK_DOCS - 1);
  const cosLat = cosine(lat * RADIANS);
  const end = block.startOf(column, place + 1);
  let least: f64 = Infinity;
  for (let i = block.startOf(column, place); i < end; i++) {
    least = min(least, haversineTo(block.valueAt(column, i), lat * RADIANS, lon * RADIANS, cosLat));
  }
  return toMeters(least);
}

/**
 * Writes the distance of each doc of a batch, but infinity for one with no point in a box of stored coordinates.
 * The box reaches `height` steps north and `width` steps east, across the date line if need be.
 */
export function fillDistances(
  column: usize,
  batch: usize,
  size: i32,
  out: usize,
  lat: f64,
  lon: f64,
  south: i32,
  west: i32,
  height: u32,
  width: u32,
): void {
  for (let i = 0; i < size; i++) {
    const doc = intAt(batch, i);
    const block = ColumnBlock.of(column, doc);
    const place = doc & (COLUMN_BLOCK_DOCS - 1);
    const end = block.startOf(column, place + 1);
    let isNear = 0;
    for (let index = block.startOf(column, place); index < end; index++) {
      const point = block.valueAt(column, index);
      isNear |= i32(u32(latitudeOf(point) - south) <= height) & i32(u32(longitudeOf(point) - west) <= width);
    }
    store<f64>(out + i * 8, isNear ? metersToNearest(column, doc, lat, lon) : Infinity);
  }
}
