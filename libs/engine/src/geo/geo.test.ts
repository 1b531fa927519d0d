import { describe, expect, test } from 'vitest';
import { MemorySink } from '../codec/byte-sink.js';
import { valueOfDoc } from '../expression/leaf-values.js';
import { resolveQuery } from '../query/resolve-query.js';
import { encodeGeo } from '../schema/column-value.js';
import { prepareDocument } from '../schema/prepare-document.js';
import { Schema } from '../schema/schema.js';
import { IndexSearcher } from '../search/index-searcher.js';
import { mergeSegments } from '../segment/segment-merger.js';
import { Segment } from '../segment/segment.js';
import { buildLeaves } from '../segment/testing/build-segment.js';
import { layoutsOf, searcherOver } from '../testing/layouts.js';
import { Random, testSeed } from '../testing/random.js';
import { DistanceValues } from './distance-values.js';
import { decodeGeo } from './testing/decode-geo.js';
import { randomGeoQuery, randomPoint } from './testing/random-geo.js';

const seed = testSeed();
const schema = new Schema({ fields: { place: { type: 'geo' }, tag: { type: 'keyword' } } });

/** By the angle between vectors, which shares nothing with the haversine formula. */
function metersBetween(...points) {
  const [[a, b, c], [x, y, z]] = points.map((point) => {
    const [lat, lon] = [point.lat, point.lon].map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
  });
  return 6_371_008.7714 * Math.atan2(Math.hypot(b * z - c * y, c * x - a * z, a * y - b * x), a * x + b * y + c * z);
}

const stored = (point) => decodeGeo(encodeGeo(point));

function isInRing(ring, lat, lon) {
  let isInside = false;
  for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
    const [a, b] = [ring[i], ring[j]];
    if (a[0] > lat !== b[0] > lat && lon < a[1] + ((b[1] - a[1]) * (lat - a[0])) / (b[0] - a[0])) isInside = !isInside;
  }
  return isInside;
}

function holds(query, { lat, lon }) {
  if (query.type === 'geoDistance') return metersBetween(query.origin, { lat, lon }) <= query.meters;
  if (query.type === 'geoBox') {
    const [isEast, isWest] = [lon >= query.minLon, lon <= query.maxLon];
    return (
      lat >= query.minLat && lat <= query.maxLat && (query.minLon > query.maxLon ? isEast || isWest : isEast && isWest)
    );
  }
  return query.polygons.some(({ outline, holes }) =>
    [lon, lon - 360, lon + 360].some((x) => isInRing(outline, lat, x) && !holes.some((hole) => isInRing(hole, lat, x))),
  );
}

/** Moves a query's corners to where they can be stored, so that no point lies within the rounding of an edge. */
function onGrid(query) {
  const snap = (degrees, range) => Math.floor(degrees / (range / 2 ** 32)) * (range / 2 ** 32);
  const ring = (vertices) => vertices.map(([lat, lon]) => [snap(lat, 180), snap(lon, 360)]);
  if (query.type === 'geoBox') return { ...query, minLat: snap(query.minLat, 180), minLon: snap(query.minLon, 360) };
  if (query.type === 'geoDistance') return query;
  return {
    ...query,
    polygons: query.polygons.map(({ outline, holes }) => ({ outline: ring(outline), holes: holes.map(ring) })),
  };
}

describe(`random shapes (seed ${seed})`, () => {
  const random = new Random(seed);
  const documents = random.list(3000, 3000, (id) => ({
    place: random.list(id < 1100 ? 1 : 0, id < 1100 ? 1 : 3, () => stored(randomPoint(random))),
    tag: `t${random.skewed(40)}`,
  }));
  const queries = random.list(45, 45, () => randomGeoQuery(random, 'place'));
  const matching = queries
    .map(onGrid)
    .map((query) => documents.map(({ place }) => place.some((point) => holds(query, point))));

  test.each(layoutsOf(schema, documents, random))('find what brute force does, in $name', async (layout) => {
    for (const [index, query] of queries.entries()) {
      const inside = layout.live.filter(({ id }) => matching[index][id]);
      const ids = inside.map(({ id }) => id);
      expect(await layout.ids(query), JSON.stringify(query)).toEqual(ids);
      expect([...(await layout.scores(query, 3)).keys()]).toEqual(ids.slice(0, 3));
      expect((await layout.searcher.search(query, { limit: 0, count: true })).total).toBe(ids.length);

      const tag = { type: 'term', field: 'tag', term: `t${index % 30}` };
      const tagged = layout.live.filter((document) => document.tag === tag.term).map(({ id }) => id);
      expect(await layout.ids({ type: 'boolean', must: [tag, query] })).toEqual(
        tagged.filter((id) => matching[index][id]),
      );
      expect(await layout.ids({ type: 'boolean', must: [tag], mustNot: [query] })).toEqual(
        tagged.filter((id) => !matching[index][id]),
      );
    }
  });

  const leaves = buildLeaves(
    documents.map((document, id) => prepareDocument(schema, { id, ...document })),
    [0, 2000],
  );

  test('are found after a merge', () => {
    const sink = new MemorySink();
    mergeSegments(leaves, sink);
    const searcher = new IndexSearcher({ leaves: [{ segment: Segment.open({ bytes: sink.bytes() }) }] });
    expect(queries.map((query) => searcher.count(query))).toEqual(matching.map((docs) => docs.filter(Boolean).length));
  });

  test('a distance is to the nearest point, and is given whenever it is not above the worst', () => {
    for (let doc = 0; doc < 2000; doc += 3) {
      const origin = randomPoint(random);
      const source = new DistanceValues('place', origin);
      const meters = valueOfDoc(source, leaves[0].segment, doc, 0);
      expect(meters).toBeCloseTo(Math.min(...documents[doc].place.map((point) => metersBetween(origin, point))), 0);
      const bounded = {
        forSegment: (segment) => ({ fill: (...args) => source.forSegment(segment).fill(...args, meters) }),
      };
      expect(valueOfDoc(bounded, leaves[0].segment, doc, 0)).toBe(meters);
    }
  });
});

describe('edges', () => {
  const places = [
    [10.1, 20.1],
    [10.1, 25],
    [15, 25],
    [90, 0],
    [0, 180],
    [0, -180],
    [0, -175],
    [-89, 100],
  ];
  const layout = searcherOver(
    schema,
    places.map((place) => ({ place })),
  );
  const find = (query) => layout.ids(resolveQuery({ field: 'place', ...query }, { schema }));
  const square = (south, west, north, east) => [
    [south, west],
    [south, east],
    [north, east],
    [north, west],
  ];
  const polygon = (outline, ...holes) => ({ type: 'geoPolygon', polygons: [{ outline, holes }] });
  const box = (minLat, maxLat, minLon, maxLon) => ({ type: 'geoBox', minLat, maxLat, minLon, maxLon });
  const geometry = { type: 'Polygon', coordinates: [square(12, 20, 20, 30).map(([lat, lon]) => [lon, lat, 5])] };

  test.each([
    [box(10.1, 10.1, 20.1, 20.1), [0]],
    [box(-90, 90, -180, 180), [0, 1, 2, 3, 4, 5, 6, 7]],
    [box(0, 0, 179, -179), [4, 5]],
    [box(0, 0, 1e-9, 0), [4, 5, 6]],
    [{ type: 'geoDistance', origin: { lat: 0, lon: 180 }, meters: 1 }, [4, 5]],
    [{ type: 'geoDistance', origin: { lat: -89, lon: -80 }, meters: 223_000 }, [7]],
    [{ type: 'geoDistance', origin: { lat: 0, lon: 0 }, meters: 1e9 }, [0, 1, 2, 3, 4, 5, 6, 7]],
    [polygon(square(10.1, 20.1, 20, 30)), [0, 1, 2]],
    [polygon(square(0, 0, 40, 40), square(10.1, 20.1, 20, 30)), [0, 1]],
    [polygon(square(-5, 170, 5, 190)), [4, 5, 6]],
    [polygon(square(80, -180, 90, 180)), [3]],
    [{ type: 'geoJson', shape: geometry }, [2]],
    [
      {
        type: 'geoJson',
        shape: JSON.stringify({ type: 'FeatureCollection', features: [{ type: 'Feature', geometry }] }),
      },
      [2],
    ],
  ])('%j', async (query, ids) => expect(await find(query)).toEqual(ids));

  test.each([
    [box(2, 1, 0, 0), /"minLat" above/],
    [box(0, 91, 0, 0), /"maxLat".*from -90 to 90/],
    [{ type: 'geoDistance', origin: [0, 0], meters: 1 }, /"origin"/],
    [
      polygon([
        [0, 0],
        [1, 1],
      ]),
      /three or more/,
    ],
    [polygon(square(0, 0, 100, 10)), /Vertex 2/],
    [polygon(new Array(50_001).fill([0, 0])), /limit of 50000 vertices/],
    [{ type: 'geoJson', shape: { type: 'Point', coordinates: [0, 0] } }, /query.shape.*"Point"/],
    [{ type: 'geoJson', shape: '{} x' }, /not JSON/],
  ])('refusal %#', (query, message) => expect(() => find(query)).toThrow(message));
});
