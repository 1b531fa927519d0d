import type { GeoPoint } from '../schema/column-value.js';
import type { Boosted } from './query.js';

/** Documents with a point in a shape, or on its edge. They score `boost`. */
export type GeoQuery = GeoBoxQuery | GeoDistanceQuery | GeoPolygonQuery;

/** It crosses the date line if `minLon` is greater than `maxLon`. */
export interface GeoBoxQuery extends Boosted {
  readonly type: 'geoBox';
  readonly field: string;
  readonly minLat: number;
  readonly maxLat: number;
  readonly minLon: number;
  readonly maxLon: number;
}

export interface GeoDistanceQuery extends Boosted {
  readonly type: 'geoDistance';
  readonly field: string;
  readonly origin: GeoPoint;
  readonly meters: number;
}

/** The union of the polygons. */
export interface GeoPolygonQuery extends Boosted {
  readonly type: 'geoPolygon';
  readonly field: string;
  readonly polygons: readonly Polygon[];
}

/** Its edges are straight on a map of latitude against longitude. To cross the date line, go on past 180 or -180. */
export interface Polygon {
  readonly outline: Ring;
  readonly holes?: readonly Ring[];
}

/** Three or more vertices. The last is joined to the first, and may repeat it. */
export type Ring = readonly (readonly [lat: number, lon: number])[];
