import { invalidSchema as invalid } from './field-definition.js';
import type { FieldDefinition, FieldType } from './field.js';
import { isJsonObject, showValue } from './json-text.js';

/** One key of the order in which a segment keeps its documents. It means what it does in a search's sort. */
export interface IndexSortKey {
  readonly field: string;
  readonly reverse: boolean;
  /** Where documents with no value go, whether or not the key is reversed. Default `last`. */
  readonly missing: 'first' | 'last';
  /** Which of a document's values counts. Default `min`, or `max` if the key is reversed. */
  readonly selector: 'min' | 'max';
}

export type IndexSort = readonly IndexSortKey[];

/** The string `name` is short for `{ field: name }`, and `-name` for the same reversed. */
export type IndexSortDefinition = readonly (string | (Partial<IndexSortKey> & { readonly field: string }))[];

const SORTABLE: readonly FieldType[] = ['keyword', 'long', 'double', 'date', 'boolean'];
const CHOICES = { reverse: [true, false], missing: ['first', 'last'], selector: ['min', 'max'] };

/** Checks the keys and fills in their defaults. No keys make no sort. */
export function normalizeIndexSort(
  definition: IndexSortDefinition | undefined,
  fields: ReadonlyMap<string, FieldDefinition>,
): IndexSort | undefined {
  if (definition === undefined) return undefined;
  if (!Array.isArray(definition)) throw invalid(`"indexSort" must be an array, not ${showValue(definition)}.`);
  const keys = definition.map((key: IndexSortDefinition[number]) => normalizeKey(key, fields));
  return keys.length > 0 ? keys : undefined;
}

export function isSameSort(a: IndexSort | undefined, b: IndexSort | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function normalizeKey(given: IndexSortDefinition[number], fields: ReadonlyMap<string, FieldDefinition>): IndexSortKey {
  const key: Exclude<typeof given, string> =
    typeof given === 'string' ? { field: given.replace(/^-/, ''), reverse: given.startsWith('-') } : given;
  checkKey(key);
  const { field, reverse = false, missing = 'last', selector = reverse ? 'max' : 'min' } = key;
  const type = fields.get(field)?.type;
  if (type === undefined) throw invalid(`The index sort's field ${showValue(field)} is not among the fields.`);
  if (!SORTABLE.includes(type)) {
    throw invalid(`An index cannot be sorted by the ${type} field ${showValue(field)}. Use ${SORTABLE.join(', ')}.`);
  }
  return { field, reverse, missing, selector };
}

function checkKey(key: unknown): void {
  if (!isJsonObject(key) || typeof key.field !== 'string') {
    throw invalid(`A key of "indexSort" must be a field's name or an object with a "field", not ${showValue(key)}.`);
  }
  for (const [name, value] of Object.entries<unknown>(key)) {
    if (name === 'field' || value === undefined) continue;
    if (!Object.hasOwn(CHOICES, name)) throw invalid(`A key of "indexSort" has the unknown member ${showValue(name)}.`);
    const choices: readonly unknown[] = CHOICES[name as keyof typeof CHOICES];
    if (!choices.includes(value)) {
      throw invalid(
        `"${name}" in "indexSort" must be ${choices.map(showValue).join(' or ')}, not ${showValue(value)}.`,
      );
    }
  }
}
