import { kernels } from '../kernels/kernels.js';
import { latitudeStep, longitudeStep, type GeoPoint } from '../schema/column-value.js';

/** A box of stored coordinates, edges included. It reaches north and east, across the date line if need be. */
export interface GridBox {
  readonly south: number;
  readonly west: number;
  readonly height: number;
  readonly width: number;
}

const TURN = 2 ** 32;
const DEGREES = 180 / Math.PI;
/** In metres. It covers rounding, which near a pole or half the way round is large. */
const MARGIN = 1;

/** Edges are rounded as points are, so a point on an edge is inside. */
export function gridBox(minLat: number, maxLat: number, minLon: number, maxLon: number): GridBox {
  const south = latitudeStep(minLat);
  const west = longitudeStep(minLon);
  const width = longitudeStep(maxLon) - west + (minLon > maxLon ? TURN : 0);
  return { south, west, height: latitudeStep(maxLat) - south, width: Math.min(width, TURN - 1) };
}

/** Holds every point within the distance. */
export function boxAround({ lat, lon }: GeoPoint, meters: number): GridBox {
  const angle = (Math.max(meters, 0) + MARGIN) / kernels.EARTH_RADIUS.value;
  const south = lat - angle * DEGREES;
  const north = lat + angle * DEGREES;
  if (south <= -90 || north >= 90) return gridBox(Math.max(south, -90), Math.min(north, 90), -180, 180);
  const reach = Math.asin(Math.min(1, Math.sin(angle) / Math.cos(lat / DEGREES))) * DEGREES;
  const west = lon - reach;
  const east = lon + reach;
  return gridBox(south, north, west <= -180 ? west + 360 : west, east >= 180 ? east - 360 : east);
}

export function isGeoPoint(value: unknown): value is GeoPoint {
  const { lat, lon } = (value ?? {}) as Partial<GeoPoint>;
  return typeof lat === 'number' && typeof lon === 'number' && Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
}
