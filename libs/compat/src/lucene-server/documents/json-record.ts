// The JSON forms in which documents are sent. Every record of a stream passes through here, so they are checked by hand.
import type { Term } from '@skerry/engine';
import { fieldNamed, isString, type Field, type FieldsByName } from '../fields/field.js';
import { isObject } from '../protocol/json.js';
import { refusal, shown } from '../protocol/refusal.js';
import { fieldMembers } from './members.js';

/** The keys that a record of each form has. */
const KEYS = {
  document: ['fields'],
  update: ['term', 'fields'],
  block: ['parent', 'children'],
  blockUpdate: ['term', 'parent', 'children'],
} as const;

/** A record of the form `fields` is the document's bare fields. */
export type JsonForm = keyof typeof KEYS | 'fields';

const below = (path: string, key: string): string => (path === '' ? key : `${path} > ${key}`);

function withKeys(value: unknown, keys: readonly string[], path: string): Record<string, unknown> {
  if (!isObject(value)) throw refusal(path, `expected object but got ${shown(value)}`);
  const extra = Object.keys(value).find((key) => !keys.includes(key));
  if (extra !== undefined) throw refusal(below(path, extra), `param ${extra} is unrecognized`);
  const absent = keys.find((key) => value[key] === undefined);
  if (absent !== undefined) throw refusal(below(path, absent), `required parameter "${absent}" is missing`);
  return value;
}

function documentMembers(fields: FieldsByName, values: unknown, path: string): string {
  if (!isObject(values)) throw refusal(path, `expected object but got ${shown(values)}`);
  let members = '';
  for (const name of Object.keys(values)) {
    const place = below(path, name);
    members += fieldMembers(fieldNamed(fields, name, place), values[name], place);
  }
  return members;
}

const wrappedMembers = (fields: FieldsByName, wrapper: unknown, path: string): string =>
  documentMembers(fields, withKeys(wrapper, KEYS.document, path).fields, below(path, 'fields'));

export function checkHasTerms(field: Field, path: string): void {
  if (isString(field) && field.isSearchable) return;
  throw refusal(path, `field "${field.name}" has no terms: it must be a searchable atom or text`);
}

function termOf(fields: FieldsByName, given: unknown, path: string): Term {
  const { field: name, term } = withKeys(given, ['field', 'term'], path);
  if (typeof name !== 'string' || typeof term !== 'string') throw refusal(path, '"field" and "term" must be strings');
  const field = fieldNamed(fields, name, below(path, 'field'));
  checkHasTerms(field, below(path, 'field'));
  return { field: field.key, term };
}

/** The members of the engine's document, and the term whose documents it replaces. */
export function readRecord(
  fields: FieldsByName,
  form: JsonForm,
  given: Record<string, unknown>,
  path: string,
): { members: string; replaces?: Term } {
  if (form === 'fields') return { members: documentMembers(fields, given, path) };
  const { term, fields: values, parent, children } = withKeys(given, KEYS[form], path);
  const replaces = term === undefined ? undefined : termOf(fields, term, below(path, 'term'));
  if (values !== undefined) return { members: documentMembers(fields, values, below(path, 'fields')), replaces };

  if (!Array.isArray(children)) throw refusal(below(path, 'children'), `expected array but got ${shown(children)}`);
  const objects = children.map(
    (child, i) => `{${wrappedMembers(fields, child, below(path, `children[${i}]`)).slice(1)}}`,
  );
  const members = wrappedMembers(fields, parent, below(path, 'parent'));
  return { members: objects.length > 0 ? `${members},"_children":[${objects.join(',')}]` : members, replaces };
}
