import { EngineError } from '../errors.js';
import type { Polygon } from '../query/geo-query.js';
import { invalid, listOf, OBJECT, required, Shape, type Rule } from '../query/rules.js';

const MAX_VERTICES = 50_000;

const RING: Rule = {
  expected: 'an array of three or more [lat, lon]',
  test: (value) => Array.isArray(value) && value.length >= 3,
};
const POLYGON = new Shape('polygon', { outline: required(RING), holes: listOf(RING, 0, 'an array of rings') });

export const POLYGONS = listOf(OBJECT, 1, 'an array of one or more polygons');

export function checkPolygons(polygons: readonly Polygon[]): void {
  let vertices = 0;
  for (const polygon of polygons) {
    POLYGON.check(polygon);
    for (const ring of [polygon.outline, ...(polygon.holes ?? [])]) {
      vertices += ring.length;
      if (vertices > MAX_VERTICES) {
        throw new EngineError('too-complex', `The polygons have more than the limit of ${MAX_VERTICES} vertices.`);
      }
      const wrong = ring.findIndex((vertex) => !isVertex(vertex));
      if (wrong >= 0) {
        throw invalid(
          `Vertex ${wrong} of a polygon's ring needs a latitude from -90 to 90 and a longitude from -360 to 360.`,
        );
      }
    }
  }
}

function isVertex(vertex: unknown): boolean {
  const [lat, lon] = Array.isArray(vertex) && vertex.length === 2 ? (vertex as unknown[]) : [];
  return typeof lat === 'number' && typeof lon === 'number' && Math.abs(lat) <= 90 && Math.abs(lon) <= 360;
}
