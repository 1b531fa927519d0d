// How each kind of sort key becomes the ascending integers of assembly/collect/sort-keys.ts, in one segment, and back.
import type { LeafValues } from '../expression/leaf-values.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { decodeDouble, encodeDouble, MAX_LONG, MIN_LONG, type OrderedType } from '../schema/column-value.js';
import { NO_FLOOR } from '../search/scorers/scorer.js';
import type { Hit } from '../search/top-hits.js';
import { decodeValue, encodeValue } from './field-value.js';
import type { Labels } from './labels.js';
import type { OrderKey } from './sort-order.js';
import type { FieldValue, SortSelector, SortValue } from './sort.js';

export const BLOCK_DOCS = kernels.COLUMN_BLOCK_DOCS.value;
export const MISSING_FIRST = -2;
export const MISSING_LAST = 2;
const JUST_BEFORE = -1;

const SELECTORS: Record<SortSelector, number> = {
  min: kernels.SELECT_MIN.value,
  max: kernels.SELECT_MAX.value,
  middleMin: kernels.SELECT_MIDDLE_MIN.value,
  middleMax: kernels.SELECT_MIDDLE_MAX.value,
};

export type Key = readonly [value: bigint, tie: number];

/** Valid until the workspace starts another leaf. */
export abstract class LeafKey {
  protected readonly flip: number;
  protected readonly missing: number;
  protected readonly selector: number;

  constructor({ reverse, missing, selector }: OrderKey) {
    this.flip = reverse ? -1 : 0;
    this.missing = missing === 'last' ? MISSING_LAST : MISSING_FIRST;
    this.selector = SELECTORS[selector];
  }

  /** `top` is the heap whose bottom row a doc must beat by this key, if there is one. */
  abstract fill(batch: number, size: number, keys: number, top?: number): void;

  /** Both work on keys that are not reversed. */
  protected abstract decode(value: bigint, doc: number): FieldValue;
  protected abstract encode(value: FieldValue, hit: Hit): Key;

  /** For a first key: whether the block of docs that starts at `doc` could hold one that the heap wants. */
  blockCompetes?(top: number, doc: number): boolean;

  /** For a first key: whether the segment's best docs seem to be its last. */
  endsBetter?(maxDoc: number): boolean;

  /** For a first key: the score that a doc must beat. */
  floor?(top: number, isOnlyKey: boolean): number;

  read(value: bigint, tie: number, doc: number): SortValue {
    return tie === 0 ? this.decode(this.flip ? ~value : value, doc) : null;
  }

  /** Where the value of a hit from any segment lies among this one's keys. */
  keyOf(value: SortValue, hit: Hit): Key {
    if (value === null) return [this.missing < 0 ? MIN_LONG : MAX_LONG, this.missing];
    const key = this.encode(value, hit);
    return this.flip ? [~key[0], -key[1]] : key;
  }
}

/** The first key of a heap's bottom row. */
function bottomKey(top: number): bigint {
  return heap.i64[(kernels.bottomRow(top) >> 3) + 2];
}

/** A key that is a column's own values. */
abstract class ColumnKey extends LeafKey {
  constructor(
    key: OrderKey,
    private readonly column: number,
  ) {
    super(key);
  }

  fill(batch: number, size: number, keys: number): void {
    kernels.fillColumnKeys(this.column, this.selector, this.flip, this.missing, batch, size, keys);
  }

  override blockCompetes(top: number, doc: number): boolean {
    return kernels.blockCompetes(top, this.column, doc, this.flip, this.missing);
  }

  override endsBetter(maxDoc: number): boolean {
    const least = (doc: number): bigint => kernels.leastKeyOfBlock(this.column, doc, this.flip);
    return least(maxDoc - 1) < least(0);
  }
}

export class NumberKey extends ColumnKey {
  constructor(
    key: OrderKey,
    column: number,
    private readonly type: OrderedType,
  ) {
    super(key, column);
  }

  protected decode(value: bigint): FieldValue {
    return decodeValue(this.type, value);
  }

  protected encode(value: FieldValue): Key {
    return [encodeValue(this.type, value), 0];
  }
}

function keyAmong(labels: Labels, value: FieldValue): Key {
  const [index, found] = labels.locate(value);
  return [BigInt(index), found ? 0 : JUST_BEFORE];
}

export class KeywordKey extends ColumnKey {
  constructor(
    key: OrderKey,
    column: number,
    private readonly terms: Labels,
  ) {
    super(key, column);
  }

  protected decode(ordinal: bigint): FieldValue {
    return this.terms.at(Number(ordinal));
  }

  protected encode(value: FieldValue): Key {
    return keyAmong(this.terms, value);
  }
}

/** A column's values in a locale's order, or a user's. */
export class RankedKey extends LeafKey {
  private readonly lookup: number;

  constructor(
    key: OrderKey,
    private readonly column: number,
    private readonly ranked: Labels,
    private readonly decodeStored: (stored: bigint) => FieldValue,
  ) {
    super(key);
    this.lookup = ranked.lookup();
  }

  fill(batch: number, size: number, keys: number): void {
    kernels.fillRankedKeys(this.column, this.lookup, this.selector, this.flip, this.missing, batch, size, keys);
  }

  /** Values that the order holds equal share a rank, so the doc's own is read again. */
  protected decode(_: bigint, doc: number): FieldValue {
    const place = kernels.rankedPlace(this.column, this.lookup, this.selector, doc);
    return this.decodeStored(kernels.columnValue(this.column, doc, place));
  }

  protected encode(value: FieldValue): Key {
    return keyAmong(this.ranked, value);
  }
}

/** An expression, or a distance, for which infinity means that there is no point. */
export class ComputedKey extends LeafKey {
  constructor(
    key: OrderKey,
    private readonly values: LeafValues,
    private readonly isDistance = false,
  ) {
    super(key);
  }

  fill(batch: number, size: number, keys: number, top?: number): void {
    const canGiveUp = top !== undefined && this.flip === 0 && this.missing === MISSING_LAST;
    const worst = canGiveUp ? decodeDouble(bottomKey(top)) : NaN;
    this.values.fill(batch, size, keys, Number.isNaN(worst) ? undefined : worst);
    kernels.encodeDoubleKeys(this.isDistance ? Number.MAX_VALUE : Infinity, this.flip, this.missing, size, keys);
  }

  protected decode(value: bigint): FieldValue {
    return decodeDouble(value);
  }

  protected encode(value: FieldValue): Key {
    return [encodeDouble(Number(value)), 0];
  }
}

/** A field of which the segment has no value. */
export class AbsentKey extends LeafKey {
  fill(_: number, size: number, keys: number): void {
    heap.f64.fill(NaN, keys >> 3, (keys >> 3) + size);
    kernels.encodeDoubleKeys(Infinity, this.flip, this.missing, size, keys);
  }

  protected decode(): never {
    throw new Error('An absent key has no values.');
  }

  protected encode(): Key {
    return [0n, 0];
  }
}

const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

function floatOf(bits: number): number {
  asBits[0] = bits;
  return asFloat[0];
}

export class ScoreKey extends LeafKey {
  constructor(key: OrderKey) {
    super({ ...key, reverse: !key.reverse });
  }

  fill(batch: number, size: number, keys: number): void {
    kernels.fillScoreKeys(this.flip, batch, size, keys);
  }

  /** A doc that ties with the bottom row may win by a later key, so the floor is then one step below that score. */
  override floor(top: number, isOnlyKey: boolean): number {
    const bits = this.flip ? Number(~bottomKey(top)) - Number(!isOnlyKey) : -1;
    return bits >= 0 ? floatOf(bits) : NO_FLOOR;
  }

  protected decode(bits: bigint): FieldValue {
    return floatOf(Number(bits));
  }

  protected encode(score: FieldValue): Key {
    asFloat[0] = Number(score);
    return [BigInt(asBits[0]), 0];
  }
}

export class IndexOrderKey extends LeafKey {
  constructor(
    key: OrderKey,
    private readonly place: number,
  ) {
    super(key);
  }

  fill(batch: number, size: number, keys: number): void {
    kernels.fillDocKeys(this.flip, batch, size, keys);
  }

  override blockCompetes(top: number, doc: number): boolean {
    return kernels.keyCompetes(top, this.flip ? ~(doc + BLOCK_DOCS - 1) : doc, doc);
  }

  override endsBetter(): boolean {
    return this.flip !== 0;
  }

  protected decode(doc: bigint): FieldValue {
    return Number(doc);
  }

  protected encode(_: FieldValue, hit: Hit): Key {
    return [BigInt(docSeenFrom(this.place, hit)), 0];
  }
}

/** A hit's doc number in the segment at `place`: below or above them all if it is in an earlier or a later one. */
export function docSeenFrom(place: number, hit: Hit): number {
  if (hit.place === place) return hit.doc;
  return hit.place < place ? -1 : 2 ** 31 - 1;
}
