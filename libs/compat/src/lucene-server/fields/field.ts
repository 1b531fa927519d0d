import { refusal, shown } from '../protocol/refusal.js';

export type FieldType =
  'text' | 'atom' | 'boolean' | 'int' | 'long' | 'float' | 'double' | 'datetime' | 'latlon' | 'virtual';

/** A registered field, as plain data that can go to the indexing threads. */
export interface Field {
  readonly name: string;
  readonly type: FieldType;
  /** Its name in the engine. */
  readonly key: string;
  /** The engine's field that has its values whole, to count and sort by. An analysed text has a second field for that. */
  readonly valuesKey: string;
  readonly isSearchable: boolean;
  readonly isStored: boolean;
  readonly isSortable: boolean;
  readonly isGrouped: boolean;
  readonly isHighlighted: boolean;
  readonly isMultiValued: boolean;
  readonly facet: 'no' | 'flat' | 'hierarchy' | 'numericRange';
  readonly dateTimeFormat?: string;
  /** The locale by which ranges of its terms are ordered. */
  readonly collation?: string;
  /** For a virtual field: in the engine's names. */
  readonly expression?: string;
  /** The names of the virtual fields that its expression uses. */
  readonly uses?: readonly string[];
}

export type FieldsByName = ReadonlyMap<string, Field>;

/** `path` is where the request names it. */
export function fieldNamed(fields: FieldsByName, name: string, path: string): Field {
  const field = fields.get(name);
  if (!field) throw refusal(path, `field ${shown(name)} is unknown: it was not registered with registerFields`);
  return field;
}

/** Lucene forbids it in a facet's label, so it can join the parts of a path. */
export const SEPARATOR = '\u001f';

/** These mean something else to the engine or its expressions. No registered name has a `$`. */
const RESERVED = new Set(['id', '_child', '_children', '_score', '_doc', '__proto__', 'true', 'false', 'null', 'this']);

export const keyOf = (name: string): string => (RESERVED.has(name) ? `${name}$` : name);

/** Takes the engine's names out of one of its messages. */
export const withOwnNames = (message: string): string => message.replace(/"(\w+)\$(?:values)?"/g, '"$1"');

export const isString = ({ type }: Pick<Field, 'type'>): boolean => type === 'text' || type === 'atom';

export const isNumber = ({ type }: Pick<Field, 'type'>): boolean =>
  type === 'int' || type === 'long' || type === 'float' || type === 'double' || type === 'datetime';
