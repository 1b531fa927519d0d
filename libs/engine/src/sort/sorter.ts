import type { ValueSource } from '../expression/leaf-values.js';
import { DistanceValues } from '../geo/distance-values.js';
import { invalidRequest } from '../search/request-checks.js';
import type { SearchFields } from '../search/search-fields.js';
import type { Hit } from '../search/top-hits.js';
import type { Segment } from '../segment/segment.js';
import { checkValue, decodeValue, VALUE_TYPES, type ValueType } from './field-value.js';
import { labelsOf, pinColumn } from './labels.js';
import {
  AbsentKey,
  ComputedKey,
  IndexOrderKey,
  KeywordKey,
  NumberKey,
  RankedKey,
  ScoreKey,
  type LeafKey,
} from './leaf-keys.js';
import { RankedLabels } from './ranked-labels.js';
import { cachedTable, copyForLeaf, type Table } from './segment-table.js';
import { hitOrder, INDEX_ORDER, parseSort, SCORE, type CompareHits, type OrderKey } from './sort-order.js';
import type { FieldValue, Sort, SortKey } from './sort.js';

interface KeySource {
  readonly type: ValueType;
  readonly needsScores: boolean;
  forLeaf(segment: Segment, place: number): LeafKey;
}

/** A sort that has been checked against the fields. One with no keys is by score, and its hits have no sort values. */
export class Sorter {
  readonly isByRelevance: boolean;
  readonly needsScores: boolean;
  readonly order: CompareHits;
  readonly keys: readonly OrderKey[];
  private readonly sources: readonly KeySource[];

  constructor(sort: Sort | undefined, fields: SearchFields) {
    const given = parseSort(sort);
    this.isByRelevance = given.length === 0;
    this.order = hitOrder(given);
    this.keys = this.isByRelevance ? parseSort([SCORE]) : given;
    this.sources = this.keys.map((key) => sourceOf(key, fields));
    this.needsScores = this.sources.some((source) => source.needsScores);
  }

  forLeaf(segment: Segment, place: number): LeafKey[] {
    return this.sources.map((source) => source.forLeaf(segment, place));
  }

  /** How many of the first keys the segment's docs are already in the order of. */
  presortedKeys({ sortedBy = [] }: Segment): number {
    const differing = this.keys.findIndex(
      (key, i) =>
        key.ownOrder ||
        (['field', 'reverse', 'missing', 'selector'] as const).some((member) => key[member] !== sortedBy[i]?.[member]),
    );
    return differing < 0 ? this.keys.length : differing;
  }

  checkAfter({ sort, place, doc }: Hit): void {
    if (
      !Array.isArray(sort) ||
      sort.length !== this.keys.length ||
      !Number.isInteger(place) ||
      !Number.isInteger(doc)
    ) {
      throw invalidRequest('"after" must be a hit from a search with the same sort, with its "sort" values.');
    }
    sort.forEach((value, i) => value === null || checkValue('"after"', this.sources[i].type, value));
  }
}

function sourceOf(key: OrderKey, fields: SearchFields): KeySource {
  const { field, expression, origin } = key;
  if (field === SCORE) {
    allowOnly(key, 'a score', []);
    return { type: 'double', needsScores: true, forLeaf: () => new ScoreKey(key) };
  }
  if (field === INDEX_ORDER) {
    allowOnly(key, 'index order', []);
    return { type: 'long', needsScores: false, forLeaf: (_, place) => new IndexOrderKey(key, place) };
  }
  if (field === undefined || fields.isVirtual(field)) {
    allowOnly(key, 'an expression', ['missing']);
    const { expressions } = fields;
    return computed(key, field === undefined ? expressions.compile(expression!) : expressions.virtualField(field)!);
  }

  const type = fields.typeOf(field, 'Sorting', [...VALUE_TYPES, 'geo']);
  if (type === 'geo') {
    allowOnly(key, 'a geo field', ['missing', 'origin']);
    if (!origin) throw invalidRequest(`${key.subject} is a geo field, so it needs an "origin".`);
    return computed(key, new DistanceValues(field, origin), true);
  }
  allowOnly(key, `a ${type} field`, ['missing', 'selector', 'compare', ...(type === 'keyword' ? ['locale'] : [])]);
  return { type, needsScores: false, forLeaf: (segment) => columnKey(key, segment, field, type) };
}

const OPTIONS: readonly (keyof SortKey)[] = ['missing', 'selector', 'locale', 'origin', 'compare'];

function allowOnly({ subject, given }: OrderKey, kind: string, allowed: readonly string[]): void {
  const unusable = OPTIONS.find((option) => given[option] !== undefined && !allowed.includes(option));
  if (unusable) throw invalidRequest(`${subject} is ${kind}, which takes no "${unusable}".`);
}

function computed(key: OrderKey, values: ValueSource, isDistance = false): KeySource {
  return {
    type: 'double',
    needsScores: values.needsScores,
    forLeaf: (segment) => new ComputedKey(key, values.forSegment(segment), isDistance),
  };
}

function columnKey(key: OrderKey, segment: Segment, field: string, type: ValueType): LeafKey {
  const column = pinColumn(segment, field, type);
  if (!column) return new AbsentKey(key);
  if (!key.ownOrder && type !== 'keyword') return new NumberKey(key, column, type);
  const labels = labelsOf(segment, field, type);
  if (!key.ownOrder) return new KeywordKey(key, column, labels);

  // A user's function may answer differently next time, so its ranks are not cached.
  const keep = (build: () => Int32Array): Table => {
    if (key.locale !== undefined) return cachedTable(segment, `locale ${key.locale} ${field}`, build);
    const table = copyForLeaf(build());
    return () => table;
  };
  const decode = (stored: bigint): FieldValue =>
    type === 'keyword' ? labels.at(Number(stored)) : decodeValue(type, stored);
  return new RankedKey(key, column, new RankedLabels(labels, { compare: key.ownOrder }, keep), decode);
}
