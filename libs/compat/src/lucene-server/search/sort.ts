import type { Hit, IndexSortKey, SortKey, SortValue } from '@skerry/engine';
import { z } from 'zod';
import { asFloat } from '../../java-float.js';
import { isString, type Field } from '../fields/field.js';
import type { Fields } from '../fields/fields.js';
import { scalarOf } from '../fields/values.js';
import type { View } from '../indices/view.js';
import { flag, object } from '../protocol/parameters.js';
import { refusal, shown } from '../protocol/refusal.js';

const SELECTORS = { min: 'min', max: 'max', middle_min: 'middleMin', middle_max: 'middleMax' } as const;

export const latitude = z.number().min(-90).max(90);
export const longitude = z.number().min(-180).max(180);

export const sortList = z.array(
  object({
    field: z.string().describe('A field with per-document values, a virtual field, score or docid'),
    reverse: flag(false).describe('Turns the order round, missing values too'),
    missingLast: z.boolean().optional().describe('Default: false, and true for a latlon field'),
    selector: z
      .enum(['min', 'max', 'middle_min', 'middle_max'])
      .default('min')
      .describe('Which of several values counts'),
    origin: object({ latitude, longitude }).optional().describe('For a latlon field, which sorts nearest first'),
  }),
);

export type SortList = z.output<typeof sortList>;

export interface SortedBy {
  readonly name: string;
  /** Absent for `score` and `docid`. */
  readonly field?: Field;
  readonly key: SortKey & { readonly field: string };
}

export const BY_SCORE: readonly SortedBy[] = [{ name: 'score', key: { field: '_score' } }];

export function readSort(list: SortList, fields: Fields, path: string): SortedBy[] {
  return list.map(({ field: name, reverse, missingLast, selector, origin }, index): SortedBy => {
    const place = `${path}[${index}]`;
    const field = name === 'score' || name === 'docid' ? undefined : fields.get(name, `${place} > field`);
    const isPoint = field?.type === 'latlon';
    if (isPoint !== (origin !== undefined))
      throw refusal(`${place} > origin`, 'a latlon field needs an origin, and no other takes one');
    if (!field) return { name, key: { field: name === 'score' ? '_score' : '_doc', reverse } };
    if (!field.isSortable) throw refusal(`${place} > field`, `field "${name}" was not registered with sort=true`);
    const key = {
      field: field.valuesKey,
      reverse,
      missing: (missingLast ?? isPoint) === reverse ? 'first' : 'last',
    } as const;
    if (origin) return { name, field, key: { ...key, origin: { lat: origin.latitude, lon: origin.longitude } } };
    return { name, field, key: field.type === 'virtual' ? key : { ...key, selector: SELECTORS[selector] } };
  });
}

export function indexSortOf(list: SortList, fields: Fields, path: string): IndexSortKey[] {
  return readSort(list, fields, path).map(({ name, field, key }, index) => {
    const { reverse = false, missing = 'first', selector } = key;
    if (field && (selector === 'min' || selector === 'max')) return { field: key.field, reverse, missing, selector };
    throw refusal(
      `${path}[${index}]`,
      `an index cannot be sorted by "${name}": it takes the min or max of an atom, a number or a date`,
    );
  });
}

/** A hit's value for each key, as a client gets it. */
export function sortValues(sort: readonly SortedBy[], hit: Hit, view: View): SortValue[] {
  return sort.map(({ name, field }, index) => {
    if (!field) return name === 'score' ? asFloat(hit.score) : view.docOf(hit);
    const value = hit.sort?.[index] ?? null;
    return typeof value === 'boolean' ? Number(value) : value;
  });
}

export function sortFields(
  sort: readonly SortedBy[],
  hit: Hit,
  view: View,
  scoreName = 'score',
): Record<string, SortValue> {
  const values = sortValues(sort, hit, view);
  return Object.fromEntries(sort.map(({ name }, index) => [name === 'score' ? scoreName : name, values[index]!]));
}

/** The inverse of `sortValues`. */
export function engineValues(sort: readonly SortedBy[], values: readonly unknown[], path: string): SortValue[] {
  if (values.length !== sort.length)
    throw refusal(path, `expected ${sort.length} values, one for each field of the sort`);
  return sort.map(({ name, field }, index) => {
    const given = values[index];
    if (given === null && field) return null;
    let value: SortValue | undefined;
    if (field?.type === 'boolean') value = given === 0 || given === 1 ? given === 1 : scalarOf(field, given);
    else if (field && (isString(field) || field.type === 'long' || field.type === 'float'))
      value = scalarOf(field, given);
    else if (typeof given === 'number' || typeof given === 'bigint')
      value = name === 'score' ? Math.fround(Number(given)) : Number(given);
    if (value === undefined) throw refusal(`${path}[${index}]`, `${shown(given)} is not a sort value of "${name}"`);
    return value;
  });
}
