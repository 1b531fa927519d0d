// A document's values, checked, as members of the engine's JSON.
import { SEPARATOR, type Field } from '../fields/field.js';
import { expectedBy, scalarOf, type Scalar } from '../fields/values.js';
import { isObject } from '../protocol/json.js';
import { refusal, shown } from '../protocol/refusal.js';

export const scalarJson = (value: Scalar): string =>
  typeof value === 'string' ? JSON.stringify(value) : String(value);

/** Each member starts with a comma. */
export function membersOf({ key, valuesKey, isMultiValued }: Field, values: readonly string[]): string {
  if (values.length === 0) return '';
  const json = isMultiValued ? `[${values.join(',')}]` : values[0]!;
  return key === valuesKey ? `,"${key}":${json}` : `,"${key}":${json},"${valuesKey}":${json}`;
}

export function pointJson(value: unknown): string | undefined {
  if (!Array.isArray(value) || value.length !== 2 || value.some((part) => typeof part !== 'number')) return undefined;
  const [lat, lon] = value as [number, number];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? `[${lat},${lon}]` : undefined;
}

function pathJson(value: unknown): string | undefined {
  const parts: unknown[] = Array.isArray(value) ? value : [value];
  const isLabel = (part: unknown) => typeof part === 'string' && part !== '' && !part.includes(SEPARATOR);
  return parts.length > 0 && parts.every(isLabel) ? JSON.stringify(parts.join(SEPARATOR)) : undefined;
}

/** An index-time boost has no effect since Lucene 7. */
function withoutBoost(field: Field, value: unknown): unknown {
  if (!field.isSearchable || !isObject(value)) return value;
  const { value: inner, boost = 1, ...others } = value;
  return inner !== undefined && typeof boost === 'number' && Object.keys(others).length === 0 ? inner : value;
}

function valueJson(field: Field, given: unknown, path: string): string {
  const value = withoutBoost(field, given);
  let json: string | undefined;
  let expected: string;
  if (field.facet === 'hierarchy') {
    [json, expected] = [pathJson(value), 'a label or a list of labels, none empty or with U+001F'];
  } else if (field.type === 'latlon') {
    [json, expected] = [pointJson(value), '[lat, lon], within 90 and 180 degrees'];
  } else {
    const scalar = scalarOf(field, value);
    [json, expected] = [scalar === undefined ? undefined : scalarJson(scalar), expectedBy(field)];
  }
  if (json === undefined) {
    const hint = Array.isArray(value) && !field.isMultiValued ? '; only a multiValued field takes several values' : '';
    throw refusal(path, `expected ${expected} but got ${shown(value)}${hint}`);
  }
  if (field.isHighlighted && field.isMultiValued && (value as string).includes(SEPARATOR)) {
    throw refusal(path, 'a multi-valued field that is highlighted cannot hold U+001F');
  }
  return json;
}

export function fieldMembers(field: Field, given: unknown, path: string): string {
  if (field.type === 'virtual') throw refusal(path, 'a virtual field is computed, and takes no value');
  const value = withoutBoost(field, given);
  const isList =
    field.isMultiValued && Array.isArray(value) && !(field.type === 'latlon' && typeof value[0] === 'number');
  const values: unknown[] = isList ? value : [value];
  return membersOf(
    field,
    values.map((each) => valueJson(field, each, path)),
  );
}
