// The query classes that search one field and hold no other query.
import { IndexSearcher, type QueryObject, type Ring } from '@skerry/engine';
import { isNumber, isString, type Field } from '../fields/field.js';
import { expectedBy, scalarOf, scalarOfText } from '../fields/values.js';
import { refusal, shown } from '../protocol/refusal.js';
import type { QueryClass } from './query-classes.js';
import type { Scope } from './scope.js';

export type Built = Exclude<QueryObject, string>;

type Compound =
  | 'text'
  | 'BooleanQuery'
  | 'MatchAllDocsQuery'
  | 'ToParentBlockJoinQuery'
  | 'DisjunctionMaxQuery'
  | 'ConstantScoreQuery';
type FieldQuery = Exclude<QueryClass, { class: Compound }>;
type Named<Name> = Extract<QueryClass, { class: Name }>;

const TRAILING_COMMA = /("(?:[^"\\]|\\.)*"?)|,(?=\s*[\]}])/g;

/** A bound of a range, as the engine holds the field's values. */
export function boundOf(field: Field, given: number | bigint | string, path: string): number | bigint {
  if (typeof given !== 'string' && field.type !== 'float') return field.type === 'long' ? given : Number(given);
  const bound = scalarOf(field, given);
  if (typeof bound === 'number') return bound;
  // Past the largest float, as when a client gives the largest double for an open end.
  if (typeof given !== 'string') return Number(given);
  throw refusal(path, `could not parse ${shown(given)} as ${expectedBy(field)}`);
}

export function fieldQuery(query: FieldQuery, field: Field, scope: Scope, path: string): Built {
  const { key, name, type } = field;
  function needs(isFit: boolean, kind: string): void {
    if (!isFit) throw refusal(`${path} > field`, `${query.class} needs ${kind} field, and "${name}" is ${type}`);
  }
  if (query.class.startsWith('LatLon')) needs(type === 'latlon', 'a latlon');

  switch (query.class) {
    case 'TermQuery': {
      if (isString(field)) return { type: 'term', field: key, term: query.term };
      needs(type !== 'latlon', 'another');
      const value = scalarOfText(field, query.term);
      if (value === undefined)
        throw refusal(`${path} > term`, `could not parse ${shown(query.term)} as ${expectedBy(field)}`);
      return { type: 'match', field: key, text: value };
    }
    case 'BooleanFieldQuery':
      needs(type === 'boolean', 'a boolean');
      return { type: 'range', field: key, gte: 1 };
    case 'NumericRangeQuery': {
      needs(isNumber(field), 'a numeric or datetime');
      const [gte, lte] = (['min', 'max'] as const).map((side) => {
        const given = query[side];
        return given === undefined ? undefined : boundOf(field, given, `${path} > ${side}`);
      });
      return { type: 'range', field: key, gte, lte };
    }
    case 'PhraseQuery':
    case 'MultiPhraseQuery':
      return phrase(key, query.terms, query.slop);
    case 'PrefixQuery':
      return { type: 'prefix', field: key, prefix: query.term };
    case 'WildcardQuery':
      return { type: 'wildcard', field: key, pattern: query.term };
    case 'RegexpQuery':
      return { type: 'regexp', field: key, pattern: query.regexp };
    case 'FuzzyQuery': {
      const { term, maxEdits, prefixLength, maxExpansions, transpositions } = query;
      return { type: 'fuzzy', field: key, term, maxEdits, prefixLength, maxExpansions, transpositions };
    }
    case 'TermRangeQuery': {
      const bounds = {
        [query.includeLower ? 'gte' : 'gt']: query.lowerTerm,
        [query.includeUpper ? 'lte' : 'lt']: query.upperTerm,
      };
      return { type: 'termRange', field: key, locale: field.collation, ...bounds };
    }
    case 'CommonTermsQuery':
      needs(isString(field), 'a text or atom');
      return commonTerms(query, key, scope);
    case 'LatLonBoxQuery': {
      const { minLatitude: minLat, maxLatitude: maxLat, minLongitude: minLon, maxLongitude: maxLon } = query;
      return { type: 'geoBox', field: key, minLat, maxLat, minLon, maxLon };
    }
    case 'LatLonDistanceQuery':
      return {
        type: 'geoDistance',
        field: key,
        origin: { lat: query.latitude, lon: query.longitude },
        meters: query.radiusMeters,
      };
    case 'LatLonPolygonQuery':
      return polygons(query, key, path);
  }
}

function phrase(field: string, given: Named<'MultiPhraseQuery'>['terms'], slop: number): Built {
  let position = -1;
  const words = given.map((word) => {
    const isPlaced = typeof word === 'object' && 'position' in word;
    position = isPlaced ? word.position : position + 1;
    return { terms: [isPlaced ? word.term : word].flat(), position };
  });
  words.sort((a, b) => a.position - b.position);
  const [first] = words;
  if (!first) return { type: 'none' };
  if (words.length === 1)
    return { type: 'boolean', should: first.terms.map((term) => ({ type: 'term', field, term })) };
  const rest = { field, slop, positions: words.map((word) => word.position - first.position) };
  return words.every(({ terms }) => terms.length === 1)
    ? { type: 'phrase', terms: words.flatMap(({ terms }) => terms), ...rest }
    : { type: 'multiPhrase', terms: words.map(({ terms }) => terms), ...rest };
}

/** The rare terms decide what matches, and the common ones only add to its score. With no rare one, all are needed. */
function commonTerms(query: Named<'CommonTermsQuery'>, field: string, { view }: Scope): Built {
  const { reader } = view.shared;
  const { maxTermFrequency: given, lowFreqOccur, highFreqOccur } = query;
  const most = given >= 1 ? given : Math.ceil(given * reader.maxDoc);
  const terms = query.terms.map((term) => ({ type: 'term', field, term }) as const);
  const counts = new IndexSearcher(reader).docFreqs(terms);
  const rare = terms.filter((_, index) => counts[index]! <= most);
  const common = terms.filter((_, index) => counts[index]! > most);
  if (rare.length === 0) return { type: 'boolean', [highFreqOccur === 'should' ? 'must' : highFreqOccur]: common };
  return {
    type: 'boolean',
    must: [{ type: 'boolean', [lowFreqOccur]: rare }],
    should: [{ type: 'boolean', [highFreqOccur]: common }],
  };
}

function polygons({ polygons: given, geojson }: Named<'LatLonPolygonQuery'>, field: string, path: string): Built {
  if (geojson !== undefined && !given) return { type: 'geoJson', field, shape: geojson.replace(TRAILING_COMMA, '$1') };
  if (geojson !== undefined || !given) throw refusal(path, 'give either polygons or geojson');
  const ringOf = (points: number[][]): Ring => {
    if (String(points[0]) !== String(points.at(-1)))
      throw refusal(`${path} > polygons`, 'the first and last points of a ring must be the same');
    return points as [number, number][];
  };
  return {
    type: 'geoPolygon',
    field,
    polygons: given.map(({ vertices, holes }) => ({ outline: ringOf(vertices), holes: holes.map(ringOf) })),
  };
}
