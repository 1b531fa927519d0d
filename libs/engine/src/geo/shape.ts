import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { GeoQuery, Polygon, Ring } from '../query/geo-query.js';
import { latitudeStep, longitudeStep } from '../schema/column-value.js';
import { allocateForLeaf } from '../search/workspace.js';
import { boxAround, gridBox, type GridBox } from './grid-box.js';

/** Gives a pointer to the kernels' `Shape`, valid until the workspace starts another leaf. */
export function writeShape(query: GeoQuery): number {
  const shape = allocateForLeaf(kernels.SHAPE_BYTES.value);
  const { south, west, height, width } = boxOf(query);
  kernels.setShape(shape, south, west, height, width, query.type === 'geoPolygon' ? writePolygons(query.polygons) : 0);
  if (query.type === 'geoDistance') kernels.setCircle(shape, query.origin.lat, query.origin.lon, query.meters);
  return shape;
}

function boxOf(query: GeoQuery): GridBox {
  switch (query.type) {
    case 'geoBox':
      return gridBox(query.minLat, query.maxLat, query.minLon, query.maxLon);
    case 'geoDistance':
      return boxAround(query.origin, query.meters);
    case 'geoPolygon':
      // Each ring has a box of its own.
      return gridBox(-90, 90, -180, 180);
  }
}

/** A polygon that reaches past the date line is laid down a second time, a full turn back. Gives the first ring. */
function writePolygons(polygons: readonly Polygon[]): number {
  let first = 0;
  for (const { outline, holes = [] } of polygons) {
    const shifts = [0];
    if (outline.some(([, lon]) => lon > 180)) shifts.push(-360);
    if (outline.some(([, lon]) => lon < -180)) shifts.push(360);
    for (const shift of shifts) {
      for (const hole of holes) first = writeRing(hole, shift, true, first);
      first = writeRing(outline, shift, false, first);
    }
  }
  return first;
}

/** Vertices are rounded as points are, so a point at a vertex or on an edge along an axis is on the ring. */
function writeRing(vertices: Ring, shift: number, isHole: boolean, next: number): number {
  const edges = vertices.length;
  const ring = allocateForLeaf(kernels.ringBytes(edges));
  const start = (ring + kernels.RING_HEADER_BYTES.value) >> 3;
  for (let i = 0; i <= edges; i++) {
    const [lat, lon] = vertices[i % edges];
    heap.f64[start + i * 2] = longitudeStep(lon + shift);
    heap.f64[start + i * 2 + 1] = latitudeStep(lat);
  }
  kernels.finishRing(ring, edges, isHole, next);
  return ring;
}
