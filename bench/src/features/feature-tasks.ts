// Sorted, faceted, grouped, geo and highlighted searches, over the corpus with a made-up place for each document.
import { createReadStream, createWriteStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { pipeline } from 'node:stream/promises';
import { Random } from '../random.js';
import type { Task } from '../tasks.js';

export type Place = readonly [lat: number, lon: number];

/** It has one of the optional members. java/LuceneFeatures.java reads the same. */
export interface FeatureTask extends Task {
  readonly sort?: readonly string[];
  readonly nearest?: Place;
  readonly facet?: string;
  /** Each range of `length` runs from one of these up to the next. */
  readonly edges?: readonly number[];
  readonly group?: string;
  readonly box?: readonly [southWest: Place, northEast: Place];
  readonly circle?: { readonly center: Place; readonly meters: number };
  readonly polygon?: readonly Place[];
  readonly highlight?: string;
}

/** What both sides must agree on: `exact` to the letter, and `close` (scores and distances) but for rounding. */
export interface FeatureAnswer {
  readonly exact: readonly string[];
  readonly close: readonly number[];
}

const EVERYTHING = '*:*';
const TOWNS = 200;
const SHAPES = 60;
const POLYGON_VERTICES = 24;
const QUERIES_OF_A_KIND = 15;
const BASE_KINDS = ['term', 'and', 'or', 'phrase'];

const between = (random: Random, from: number, to: number): number => from + ((to - from) * random.below(1e6)) / 1e6;

/** Places crowd around towns, as real ones do, and have nothing to do with the order of the documents. */
function placeMaker(seed: number): () => Place {
  const random = new Random(1);
  const towns = Array.from({ length: TOWNS }, (): Place => [between(random, -50, 60), between(random, -160, 160)]);
  const draws = new Random(seed);
  const offset = (): number => between(draws, -3, 3) * between(draws, 0, 1);
  return () => {
    const [lat, lon] = draws.pick(towns);
    return [lat + offset(), lon + offset()];
  };
}

/** Adds `at`, a place, and `name`, the title as a keyword. */
export async function writeFeatureCorpus(corpus: string, path: string): Promise<void> {
  const place = placeMaker(2);
  async function* lines(): AsyncGenerator<string> {
    for await (const line of createInterface({ input: createReadStream(corpus) })) {
      if (line.trim() === '') continue;
      const { id, source, title, body, length } = JSON.parse(line) as Record<string, unknown>;
      const [lat, lon] = place();
      yield `${JSON.stringify({ id, source, name: title, body, length, at: { lat, lon } })}\n`;
    }
  }
  await pipeline(lines, createWriteStream(path));
}

/** Each feature goes with the first few of the plain queries, or with any that there are, and with all documents. */
export function featureTasks(plain: readonly Task[], seed: number): FeatureTask[] {
  const random = new Random(seed * 7919 + 2);
  const place = placeMaker(seed * 7919 + 3);
  const usual = BASE_KINDS.flatMap((base) => plain.filter(({ kind }) => kind === base).slice(0, QUERIES_OF_A_KIND));
  const queries = (usual.length > 0 ? usual : plain).map(({ query }) => query);

  type Feature = () => Partial<FeatureTask>;
  const searches: Record<string, Feature> = {
    'sort by number': () => ({ sort: ['-length'] }),
    'sort by keyword': () => ({ sort: ['name'] }),
    'sort by two keys': () => ({ sort: ['-length', '_score'] }),
    'sort by distance': () => ({ nearest: place() }),
    'facet, few labels': () => ({ facet: 'source' }),
    'facet, many labels': () => ({ facet: 'name' }),
    'facet, ranges': () => ({ edges: [0, 50, 100, 200, 400, 800, 1600, 1e6] }),
    'group, few groups': () => ({ group: 'source' }),
    'group, many groups': () => ({ group: 'name' }),
  };
  const size = (): number => 2 ** between(random, -2, 4);
  const shapes: Record<string, Feature> = {
    'geo box': () => ({ box: boxAround(place(), size()) }),
    'geo distance': () => ({ circle: { center: place(), meters: size() * 100_000 } }),
    'geo polygon': () => ({ polygon: starAround(place(), size(), random) }),
  };
  return [
    ...Object.entries(searches).flatMap(([kind, feature]) => [
      ...queries.map((query) => ({ kind, query, ...feature() })),
      { kind: `${kind}, of all`, query: EVERYTHING, ...feature() },
    ]),
    ...Object.entries(shapes).flatMap(([kind, shape]) =>
      Array.from({ length: SHAPES }, () => ({ kind, query: EVERYTHING, ...shape() })),
    ),
    ...queries.map((query) => ({ kind: 'ten hits, highlighted', query, highlight: 'body' })),
  ];
}

function boxAround([lat, lon]: Place, degrees: number): [Place, Place] {
  return [
    [lat - degrees, lon - degrees],
    [lat + degrees, lon + degrees],
  ];
}

function starAround([lat, lon]: Place, degrees: number, random: Random): Place[] {
  const ring = Array.from({ length: POLYGON_VERTICES }, (_, i): Place => {
    const angle = (2 * Math.PI * i) / POLYGON_VERTICES;
    const radius = degrees * between(random, 0.5, 1);
    return [lat + radius * Math.sin(angle), lon + radius * Math.cos(angle)];
  });
  return [...ring, ...ring.slice(0, 1)];
}
