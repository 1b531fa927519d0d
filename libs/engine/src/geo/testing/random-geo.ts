import type { GeoQuery, Polygon, Ring } from '../../query/geo-query.js';
import type { GeoPoint } from '../../schema/column-value.js';
import type { Random } from '../../testing/random.js';

/** The poles, both sides of the date line, and two ordinary places. */
const CENTRES = [
  [90, 0],
  [-90, 50],
  [10, 180],
  [-40, -180],
  [0, 0],
  [59.9, 10.7],
];

const clamp = (value: number, limit: number) => Math.max(-limit, Math.min(limit, value));
const wrap = (lon: number) => (Math.abs(lon) <= 180 ? lon : lon - 360 * Math.sign(lon));
const spread = (random: Random) => (random.fraction() - 0.5) * 2;

export function randomPoint(random: Random): GeoPoint {
  const [lat, lon] = random.pick(CENTRES);
  const reach = random.pick([0.01, 1, 10, 180]);
  const inward = clamp(lat + spread(random) * reach, 180);
  return {
    lat: Math.abs(inward) <= 90 ? inward : 180 * Math.sign(inward) - inward,
    lon: wrap(lon + spread(random) * (Math.abs(lat) === 90 ? 180 : reach)),
  };
}

/** A star, which never crosses itself. Its vertices are from `least` to `most` degrees from the centre. */
function star(random: Random, { lat, lon }: GeoPoint, least: number, most: number): Ring {
  const count = random.pick([6, 9, 60]);
  return Array.from({ length: count }, (_, i) => {
    const angle = ((i + random.fraction() / 2) / count) * 2 * Math.PI;
    const reach = least + random.fraction() * (most - least);
    return [lat + Math.sin(angle) * reach, lon + Math.cos(angle) * reach];
  });
}

function randomPolygon(random: Random, staysOnMap: boolean): Polygon {
  const reach = random.pick([0.01, 1, 8, 60]);
  const { lat, lon } = randomPoint(random);
  const centre = { lat: clamp(lat, 90 - reach), lon: staysOnMap ? clamp(lon, 180 - reach) : lon };
  const holes = random.chance(0.5) ? [star(random, centre, reach * 0.1, reach * 0.3)] : [];
  return { outline: star(random, centre, reach / 2, reach), holes };
}

/** Lucene takes no polygon that leaves the map. */
export function randomGeoQuery(random: Random, field: string, staysOnMap = false): GeoQuery {
  const [a, b] = [randomPoint(random), randomPoint(random)];
  const height = random.pick([0.01, 1, 20, 180]);
  return random.pick<() => GeoQuery>([
    () => ({ type: 'geoBox', field, minLat: a.lat, maxLat: clamp(a.lat + height, 90), minLon: a.lon, maxLon: b.lon }),
    () => ({ type: 'geoDistance', field, origin: a, meters: 10 ** (2.5 + random.fraction() * 4.9) }),
    () => ({
      type: 'geoPolygon',
      field,
      polygons: random.list(1, staysOnMap ? 1 : 3, () => randomPolygon(random, staysOnMap)),
    }),
  ])();
}
