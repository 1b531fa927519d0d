import { z } from 'zod';
import { count, exactNumber, flag, nested, NO_EFFECT, object, ofClass, oneClassOf } from '../protocol/parameters.js';
import { latitude, longitude, sortList } from './sort.js';

export const queryParameter: z.ZodType<string | object> = nested('a query', () => queryClasses);

const common = {
  field: z.string().optional().describe('Nested queries inherit it'),
  boost: z.number().min(0).max(3e38).default(1),
};

const queryClass = <Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) =>
  ofClass(name, { ...shape, ...common });

const occur = z.enum(['must', 'should', 'must_not', 'filter']);
const term = z.string().describe('An index term, which is not analysed');
const slop = count().default(0);
const bound = z
  .union([exactNumber, z.string()])
  .optional()
  .describe('Inclusive. For a datetime, a string in its format');
const ring = z
  .array(z.array(z.number()).length(2))
  .min(4)
  .describe('[lat, lon] each, with the first repeated at the end');
const alternatives = z.union([z.string(), z.array(z.string()).min(1)]);

export const childHits = object({
  maxChildren: count(1).optional().describe('For each parent. Default: all'),
  sort: sortList.optional(),
  trackScores: flag(true),
  trackMaxScore: flag(true),
});

export const queryClasses = oneClassOf([
  queryClass('text', { text: z.string().describe("Parsed by the request's queryParser") }),
  queryClass('BooleanQuery', {
    subQueries: z.array(object({ occur, query: queryParameter })),
    minimumNumberShouldMatch: count().default(0),
    disableCoord: flag(false).describe(NO_EFFECT),
  }),
  queryClass('TermQuery', { term }),
  queryClass('BooleanFieldQuery', {}),
  queryClass('MatchAllDocsQuery', {}),
  queryClass('NumericRangeQuery', { min: bound, max: bound }),
  queryClass('PhraseQuery', { terms: z.array(z.string()), slop }),
  queryClass('PrefixQuery', { term }),
  queryClass('WildcardQuery', { term }),
  queryClass('FuzzyQuery', {
    term,
    maxEdits: count().max(2).default(2),
    prefixLength: count().default(0),
    maxExpansions: count(1).default(50),
    transpositions: flag(true),
  }),
  queryClass('ToParentBlockJoinQuery', {
    childQuery: queryParameter,
    parentsFilter: queryParameter.describe('Matches every parent'),
    scoreMode: z.enum(['Max', 'Avg', 'Total', 'None']).default('Max'),
    childHits: childHits.optional().describe('Gives each parent as a group of its matching children'),
  }),
  queryClass('LatLonBoxQuery', {
    minLatitude: latitude,
    maxLatitude: latitude,
    minLongitude: longitude,
    maxLongitude: longitude,
  }),
  queryClass('LatLonDistanceQuery', { latitude, longitude, radiusMeters: z.number().min(0) }),
  queryClass('LatLonPolygonQuery', {
    polygons: z.array(object({ vertices: ring, holes: z.array(ring).default([]) })).optional(),
    geojson: z.string().optional().describe('In place of polygons: a Polygon or MultiPolygon of [lon, lat]'),
  }),
  queryClass('RegexpQuery', { regexp: z.string() }),
  queryClass('TermRangeQuery', {
    lowerTerm: term,
    upperTerm: term,
    includeLower: z.boolean(),
    includeUpper: z.boolean(),
  }),
  queryClass('MultiPhraseQuery', {
    terms: z.array(
      z.union([z.string(), z.array(z.string()).min(1), object({ term: alternatives, position: count() })]),
    ),
    slop,
  }),
  queryClass('DisjunctionMaxQuery', {
    subQueries: z.array(queryParameter),
    tieBreakMultiplier: z.number().min(0).max(1).default(0),
  }),
  queryClass('ConstantScoreQuery', { query: queryParameter }),
  queryClass('CommonTermsQuery', {
    terms: z.array(z.string()),
    lowFreqOccur: z.enum(['must', 'should', 'filter']),
    highFreqOccur: z.enum(['must', 'should', 'filter']),
    maxTermFrequency: z.number().min(0).describe('A term in more documents is common. Below 1, it is a share of them'),
    disableCoord: flag(false).describe(NO_EFFECT),
  }),
]);

export type QueryClass = z.output<typeof queryClasses>;
