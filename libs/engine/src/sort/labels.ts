// One segment's distinct values of a field, numbered from 0 in some order. assembly/collect/labels.ts finds a doc's.
import type { TermDictionary } from '../codec/term-dictionary.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { OrderedType } from '../schema/column-value.js';
import { allocateForLeaf } from '../search/workspace.js';
import type { Segment } from '../segment/segment.js';
import { compareValues, decodeValue, type CompareValues, type ValueType } from './field-value.js';
import { cachedTable, type Table } from './segment-table.js';
import type { FieldValue } from './sort.js';

export abstract class Labels {
  abstract readonly size: number;

  constructor(readonly compare: CompareValues = compareValues) {}

  abstract at(index: number): FieldValue;

  /** A `LabelLookup` for the kernels, valid until the workspace starts another leaf. */
  abstract lookup(ranks?: number): number;

  /** How many labels come before `value`, and whether the next is the same as it. */
  locate(value: FieldValue): [index: number, found: boolean] {
    let low = 0;
    for (let high = this.size; low < high;) {
      const middle = (low + high) >>> 1;
      const order = this.compare(this.at(middle), value);
      if (order === 0) return [middle, true];
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return [low, false];
  }

  /** -1 if there is no such label. */
  indexOf(value: FieldValue): number {
    const [index, found] = this.locate(value);
    return found ? index : -1;
  }
}

export function hasColumn(segment: Segment, field: string, type: ValueType): boolean {
  const entry = segment.field(field)?.entry;
  return entry?.type === type && entry.docCount > 0;
}

/** Points at the field's column until the workspace starts another leaf, or is 0 if the segment has no values. */
export function pinColumn(segment: Segment, field: string, type: ValueType): number {
  return hasColumn(segment, field, type) ? segment.cache.pinSection(segment.field(field)!.entry.column!) : 0;
}

/** The values in their own order. The segment must have the field. */
export function labelsOf(segment: Segment, field: string, type: ValueType): Labels {
  return type === 'keyword'
    ? new TermLabels(segment.field(field)!.dictionary!)
    : new NumberLabels(segment, field, type);
}

export function newLookup(distinct: number, count: number, ranks: number): number {
  const lookup = allocateForLeaf(kernels.LABEL_LOOKUP_BYTES.value);
  kernels.setLabelLookup(lookup, distinct, count, ranks);
  return lookup;
}

class TermLabels extends Labels {
  readonly size: number;

  constructor(private readonly dictionary: TermDictionary) {
    super();
    this.size = dictionary.entry.count;
  }

  at(index: number): string {
    return this.dictionary.termAt(index);
  }

  lookup(ranks = 0): number {
    return newLookup(0, 0, ranks);
  }

  override indexOf(value: FieldValue): number {
    return this.dictionary.ordinalOf(value as string);
  }
}

class NumberLabels extends Labels {
  readonly size: number;
  /** The count, and then the values. */
  private readonly table: Table;

  constructor(
    segment: Segment,
    field: string,
    private readonly type: OrderedType,
  ) {
    super();
    this.table = cachedTable(segment, `values ${field}`, () =>
      distinctValues(pinColumn(segment, field, type), segment),
    );
    const table = this.table();
    this.size = heap.i32[table >> 2];
  }

  at(index: number): FieldValue {
    const table = this.table();
    return decodeValue(this.type, heap.i64[(table >> 3) + 1 + index]);
  }

  lookup(ranks = 0): number {
    return newLookup(this.table() + 8, this.size, ranks);
  }
}

function distinctValues(column: number, { maxDoc }: Segment): BigInt64Array {
  const count = kernels.totalValueCount(column, maxDoc);
  const table = heap.allocate((count + 1) * 8);
  const first = (table >> 3) + 1;
  kernels.copyColumnValues(column, maxDoc, first << 3);
  heap.i64.subarray(first, first + count).sort();
  const distinct = kernels.dropRepeats(first << 3, count);
  heap.i32[table >> 2] = distinct;
  const contents = heap.i64.slice(first - 1, first + distinct);
  heap.release(table);
  return contents;
}
