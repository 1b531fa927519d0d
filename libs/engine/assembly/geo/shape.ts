// A shape is a box, which a circle or polygons may narrow.
import { intAt, setInt } from '../byte-list';
import { COLUMN_BLOCK_DOCS, ColumnBlock } from '../codec/column';
import { applyMatches, MATCHES, setScores } from '../search/batch';
import { Bounds, CROSSES, INSIDE, OUTSIDE } from './bounds';
import { Ring, WITHIN } from './ring';
import {
  cosine,
  fromMeters,
  haversine,
  haversineTo,
  LATITUDE_STEP,
  latitudeOf,
  LONGITUDE_STEP,
  longitudeOf,
  RADIANS,
} from './sphere';

/** Bounds on a haversine are widened by this share, so that rounding cannot set a box and its points at odds. */
const MARGIN: f64 = 1e-9;

@unmanaged
export class Shape {
  // The circle's centre in radians, and the haversine of its radius, which is negative if there is no circle.
  lat: f64;
  lon: f64;
  cosLat: f64;
  limit: f64;
  // The box reaches north and east, across the date line if need be.
  south: i32;
  west: i32;
  height: u32;
  width: u32;
  /** Each polygon's outline and then its holes, or 0. */
  rings: usize;

  /** Whether it holds any of the doc's points but the first `skipped`. */
  @inline matches(column: usize, doc: i32, skipped: i32 = 0): bool {
    const block = ColumnBlock.of(column, doc);
    const place = doc & (COLUMN_BLOCK_DOCS - 1);
    const end = block.startOf(column, place + 1);
    let found = false;
    for (let i = block.startOf(column, place) + skipped; i < end && !found; i++)
      found = this.contains(block.valueAt(column, i));
    return found;
  }

  @inline contains(point: i64): bool {
    const isInBox =
      i32(u32(latitudeOf(point) - this.south) <= this.height) & i32(u32(longitudeOf(point) - this.west) <= this.width);
    if (this.limit >= 0) return isInBox && haversineTo(point, this.lat, this.lon, this.cosLat) <= this.limit;
    return this.rings ? isInBox && this.polygonsContain(longitudeOf(point), latitudeOf(point)) : bool(isInBox);
  }

  relate(bounds: Bounds): i32 {
    const relation = min(
      relateRuns(this.south, this.height, bounds.south, bounds.north),
      relateRuns(this.west, this.width, bounds.west, bounds.east),
    );
    if (relation === OUTSIDE) return OUTSIDE;
    if (this.limit >= 0) return this.relateCircle(bounds);
    return this.rings ? this.relatePolygons(bounds) : relation;
  }

  /** Takes the least and the greatest of each factor of the haversine formula apart, which holds anywhere on Earth. */
  private relateCircle(bounds: Bounds): i32 {
    const south = bounds.south * LATITUDE_STEP;
    const north = bounds.north * LATITUDE_STEP;
    const west = bounds.west * LONGITUDE_STEP;
    const east = bounds.east * LONGITUDE_STEP;
    const lat = this.lat;
    const lon = this.lon;
    const toWest = haversine(west - lon);
    const toEast = haversine(east - lon);

    const leastAcross = lon >= west && lon <= east ? 0 : min(toWest, toEast);
    const leastCosine = cosine(max(abs(south), abs(north)));
    const least = haversine(max(0.0, max(south - lat, lat - north))) + this.cosLat * leastCosine * leastAcross;
    if (least * (1 - MARGIN) > this.limit) return OUTSIDE;

    const opposite = lon > 0 ? lon - Math.PI : lon + Math.PI;
    const mostAcross = opposite >= west && opposite <= east ? 1 : max(toWest, toEast);
    const mostCosine = cosine(max(0.0, max(south, -north)));
    const most = haversine(max(north - lat, lat - south)) + this.cosLat * mostCosine * mostAcross;
    return most * (1 + MARGIN) < this.limit ? INSIDE : CROSSES;
  }

  /** The edge of a hole belongs to its polygon. */
  private polygonsContain(x: f64, y: f64): bool {
    let isInside = false;
    for (let next = this.rings; next; next = changetype<Ring>(next).next) {
      const ring = changetype<Ring>(next);
      if (ring.isHole) isInside = isInside && ring.locate(1, x, y) !== WITHIN;
      else if (isInside) return true;
      else isInside = ring.locate(1, x, y) !== 0;
    }
    return isInside;
  }

  private relatePolygons(bounds: Bounds): i32 {
    let earlier = OUTSIDE;
    let current = OUTSIDE;
    for (let next = this.rings; next; next = changetype<Ring>(next).next) {
      const ring = changetype<Ring>(next);
      if (!ring.isHole) {
        earlier = max(earlier, current);
        current = ring.relate(bounds);
      } else if (current !== OUTSIDE) {
        current = min(current, INSIDE - ring.relate(bounds));
      }
    }
    return max(earlier, current);
  }
}

/** How the run from `first` to `last` lies to one that goes `length` steps round a circle from `start`. */
function relateRuns(start: i32, length: u32, first: i32, last: i32): i32 {
  const offset = u32(first - start);
  const span = u32(last - first);
  if (length === u32.MAX_VALUE || u64(offset) + span <= length) return INSIDE;
  return offset <= length || u32(start - first) <= span ? CROSSES : OUTSIDE;
}

export const SHAPE_BYTES: i32 = offsetof<Shape>();

export function setShape(pointer: usize, south: i32, west: i32, height: u32, width: u32, rings: usize): void {
  const shape = changetype<Shape>(pointer);
  shape.south = south;
  shape.west = west;
  shape.height = height;
  shape.width = width;
  shape.rings = rings;
  shape.limit = -1;
}

/** The centre is in degrees. */
export function setCircle(pointer: usize, lat: f64, lon: f64, meters: f64): void {
  const shape = changetype<Shape>(pointer);
  shape.lat = lat * RADIANS;
  shape.lon = lon * RADIANS;
  shape.cosLat = cosine(shape.lat);
  shape.limit = fromMeters(meters);
}

export function applyShape(
  role: i32,
  shape: usize,
  column: usize,
  score: f64,
  batch: usize,
  size: i32,
  floor: f64,
): i32 {
  let count = 0;
  for (let place = 0; place < size; place++) {
    setInt(MATCHES, count, place);
    count += i32(changetype<Shape>(shape).matches(column, intAt(batch, place)));
  }
  setScores(MATCHES, count, score);
  return applyMatches(role, batch, size, count, floor);
}

/** Fills a batch with the matches in a range of docs. Gives its size. */
export function collectShape(shape: usize, column: usize, from: i32, to: i32, score: f64, batch: usize): i32 {
  let size = 0;
  for (let doc = from; doc < to; doc++) {
    setInt(batch, size, doc);
    size += i32(changetype<Shape>(shape).matches(column, doc));
  }
  setScores(batch, size, score);
  return size;
}
