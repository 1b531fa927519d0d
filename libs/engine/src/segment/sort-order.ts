import { kernels } from '../kernels/kernels.js';
import { ID_FIELD } from '../schema/field.js';
import type { IndexSort, IndexSortKey } from '../schema/index-sort.js';
import type { PreparedDocument, TextValue } from '../schema/prepared-document.js';
import { compareValues } from '../sort/field-value.js';
import type { Segment } from './segment.js';

/** A keyword, a column's value, or nothing. */
type KeyValue = string | bigint | undefined;

/**
 * The numbers from 0 to `count` in the sort's order, ties as they stand. `valuesFor` gives each one's value for a key.
 * The runtime's sort merges runs, so input that is made of sorted runs costs little.
 */
export function sortOrder(sort: IndexSort, count: number, valuesFor: (key: IndexSortKey) => KeyValue[]): number[] {
  const columns = sort.map(valuesFor);
  return Array.from({ length: count }, (_, index) => index).sort((a, b) => {
    let order = 0;
    for (let i = 0; order === 0 && i < sort.length; i++) order = compareByKey(sort[i], columns[i][a], columns[i][b]);
    return order;
  });
}

export function documentValue(document: PreparedDocument<TextValue>, { field, selector }: IndexSortKey): KeyValue {
  if (field === ID_FIELD) return document.id;
  // Only `FlatRecords` leaves keywords as UTF-8, and it takes no document of a sorted index.
  const values = document.fields.find(({ name }) => name === field)?.values as readonly (string | bigint)[] | undefined;
  const sign = selector === 'min' ? 1 : -1;
  return values?.reduce((best, value) => (sign * compareValues(value, best) < 0 ? value : best));
}

export function segmentValues(segment: Segment, docs: readonly number[], key: IndexSortKey): KeyValue[] {
  const field = segment.field(key.field);
  if (!field?.entry.column) return docs.map(() => undefined);
  const column = segment.cache.peek(...field.entry.column);
  // A doc's values ascend.
  const values = docs.map((doc) => {
    const count = kernels.columnValueCount(column, doc);
    return count === 0 ? undefined : kernels.columnValue(column, doc, key.selector === 'min' ? 0 : count - 1);
  });
  if (field.entry.type !== 'keyword') return values;
  const terms = Array.from(field.dictionary!.termsFrom(''), ({ term }) => term);
  return values.map((ordinal) => (ordinal === undefined ? undefined : terms[Number(ordinal)]));
}

function compareByKey({ reverse, missing }: IndexSortKey, a: KeyValue, b: KeyValue): number {
  if (a === b) return 0;
  if (a === undefined || b === undefined) return (a === undefined) === (missing === 'first') ? -1 : 1;
  return reverse ? compareValues(b, a) : compareValues(a, b);
}
