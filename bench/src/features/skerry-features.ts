// skerry's side of the features, through the public library. It takes the arguments of java/LuceneFeatures.java.
import { createReadStream, readFileSync } from 'node:fs';
import {
  DiskDirectory,
  IndexReader,
  IndexSearcher,
  IndexWriter,
  parseQuery,
  type Hit,
  type Query,
  type SchemaDefinition,
  type SearchOptions,
  type TopHits,
} from '@skerry/engine';
import { bestMicros, USUAL_METHOD } from '../best-times.js';
import type { FeatureAnswer, FeatureTask } from './feature-tasks.js';

const HITS_OF_A_GROUP = 3;

const SCHEMA: SchemaDefinition = {
  fields: {
    source: { type: 'keyword' },
    name: { type: 'keyword' },
    body: { type: 'text', analyzer: 'standard' },
    length: { type: 'long' },
    at: { type: 'geo' },
  },
  defaultFields: ['body'],
};

/** Does the work that is timed, and gives what puts its result into words. */
type Trial = () => () => FeatureAnswer;

/** One thread keeps the documents in order, so that ties fall as they do in Lucene. */
async function index(folder: string, corpus: string): Promise<object> {
  await using writer = await IndexWriter.open(new DiskDirectory(folder), {
    schema: SCHEMA,
    threads: 0,
    bufferBytes: 2 ** 28,
  });
  await writer.addJsonLines(createReadStream(corpus, { highWaterMark: 1 << 20 }));
  await writer.forceMerge(1);
  return {};
}

function shapeOf({ box, circle, polygon }: FeatureTask): Query | undefined {
  const field = 'at';
  if (box) return { type: 'geoBox', field, minLat: box[0][0], minLon: box[0][1], maxLat: box[1][0], maxLon: box[1][1] };
  if (polygon) return { type: 'geoPolygon', field, polygons: [{ outline: polygon }] };
  if (!circle) return undefined;
  return {
    type: 'geoDistance',
    field,
    origin: { lat: circle.center[0], lon: circle.center[1] },
    meters: circle.meters,
  };
}

function optionsOf({ sort, nearest, facet, edges, group }: FeatureTask): SearchOptions {
  if (nearest) return { sort: [{ field: 'at', origin: { lat: nearest[0], lon: nearest[1] } }] };
  if (facet) return { facets: { [facet]: { limit: 10 } } };
  if (group) return { group: { field: group, limit: 10, hitLimit: HITS_OF_A_GROUP } };
  if (!edges) return { sort };
  const ranges = edges.slice(1).map((lt, i) => ({ label: `${lt}`, gte: edges[i], lt }));
  return { facets: { length: { ranges } } };
}

const scoresOf = (hits: readonly Hit[]): number[] => hits.map((hit) => hit.score);

function describe({ sort, nearest }: FeatureTask, { hits, facets = {}, groups }: TopHits): FeatureAnswer {
  if (nearest) return { exact: [], close: hits.map((hit) => Number(hit.sort?.[0])) };
  if (sort) return { exact: hits.map((hit) => `${hit.doc} ${hit.sort?.[0]}`), close: [] };
  if (groups) {
    return {
      exact: groups.map(({ value, total }) => `${value} ${total}`),
      close: scoresOf(groups.flatMap((group) => group.hits)),
    };
  }
  const counts = Object.values(facets).flatMap((facet) => facet.counts);
  return { exact: counts.map(({ value, count }) => `${value} ${count}`), close: scoresOf(hits) };
}

function trialOf(task: FeatureTask, reader: IndexReader): Trial {
  const searcher = new IndexSearcher(reader);
  const shape = shapeOf(task);
  const query = parseQuery(task.query, { schema: reader.schema });
  const options = optionsOf(task);
  const { highlight } = task;
  return () => {
    if (shape) {
      const count = searcher.count(shape);
      return () => ({ exact: [`${count}`], close: [] });
    }
    const result = searcher.search(query, options);
    if (!highlight) return () => describe(task, result);
    const snippets = result.hits.map((hit) => reader.highlights(hit, query, highlight));
    return () => ({
      exact: snippets.map((found) => `${found.join().includes('<mark>')}`),
      close: scoresOf(result.hits),
    });
  };
}

async function run([step, folder = '', input = '']: string[]): Promise<object> {
  if (step === 'index') return index(folder, input);
  using reader = await IndexReader.open(new DiskDirectory(folder));
  const trials = (JSON.parse(readFileSync(input, 'utf8')) as FeatureTask[]).map((task) => trialOf(task, reader));
  return step === 'answer' ? trials.map((trial) => trial()()) : bestMicros(trials, USUAL_METHOD);
}

console.log(JSON.stringify(await run(process.argv.slice(2))));
