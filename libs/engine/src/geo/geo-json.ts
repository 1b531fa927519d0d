import { EngineError } from '../errors.js';
import type { Polygon, Ring } from '../query/geo-query.js';
import { isJsonObject, showValue } from '../schema/json-text.js';

const invalid = (problem: string): EngineError => new EngineError('invalid-query', `The GeoJSON ${problem}.`);

/** Reads a Polygon or a MultiPolygon, alone or in a Feature or a collection, from an object or its JSON text. */
export function polygonsFromGeoJson(geoJson: unknown): Polygon[] {
  const polygons: Polygon[] = [];
  // A list in place of recursion, since collections may nest to any depth.
  const pending = new Set([typeof geoJson === 'string' ? parse(geoJson) : geoJson]);
  for (const item of pending) {
    if (!isJsonObject(item)) throw invalid(`has ${showValue(item)} where an object should be`);
    switch (item.type) {
      case 'Polygon':
        polygons.push(polygonOf(item.coordinates));
        break;
      case 'MultiPolygon':
        for (const rings of arrayOf(item.coordinates, 'polygons')) polygons.push(polygonOf(rings));
        break;
      case 'Feature':
        pending.add(item.geometry);
        break;
      case 'FeatureCollection':
      case 'GeometryCollection':
        for (const member of arrayOf(item.features ?? item.geometries, 'members')) pending.add(member);
        break;
      default:
        throw invalid(
          `has the type ${showValue(item.type)}, where only a Polygon or a MultiPolygon can be searched for`,
        );
    }
  }
  return polygons;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalid(`is not JSON: ${(error as Error).message}`);
  }
}

function arrayOf(value: unknown, items: string): unknown[] {
  if (!Array.isArray(value) || value.length === 0) throw invalid(`needs an array of one or more ${items}`);
  return value;
}

function polygonOf(rings: unknown): Polygon {
  const [outline, ...holes] = arrayOf(rings, 'rings').map(ringOf);
  return { outline, holes };
}

/** GeoJSON has the longitude first, and may have a height. */
function ringOf(positions: unknown): Ring {
  return arrayOf(positions, 'positions').map((position) => {
    const [lon, lat] = Array.isArray(position) ? (position as unknown[]) : [];
    if (typeof lon !== 'number' || typeof lat !== 'number') throw invalid('has a position that is not [lon, lat]');
    return [lat, lon];
  });
}
