import { isStemsField } from '../analysis/languages/stems-field.js';
import { boostedField } from './boosted-field.js';
import { checkKeys, checkUnchanged, invalidSchema as invalid, normalizeField } from './field-definition.js';
import { CHILD_FIELD, CHILDREN_KEY, ID_FIELD, type FieldDefinition } from './field.js';
import { isSameSort, normalizeIndexSort, type IndexSort, type IndexSortDefinition } from './index-sort.js';
import { isJsonObject, showValue } from './json-text.js';

export type Operator = 'or' | 'and';

/** A schema as JSON. */
export interface SchemaDefinition {
  readonly fields?: Readonly<Record<string, FieldDefinition>>;
  /** What a word with no field searches, each with an optional boost: `title^2`. Default: every text field. */
  readonly defaultFields?: readonly string[];
  /** What stands between words with no operator. Default `or`. */
  readonly operator?: Operator;
  /** Whether a document with an unknown field is rejected. Otherwise the field is added. Default false. */
  readonly strict?: boolean;
  /** The order in which segments keep their documents, which a search in that order can stop early by. Fixed once set. */
  readonly indexSort?: IndexSortDefinition;
}

export interface SchemaLimits {
  /** How many fields, besides `id`, a schema may grow to. Default 1,000. */
  readonly maxFields?: number;
}

const DEFAULT_MAX_FIELDS = 1000;
const MAX_NAME_LENGTH = 1024;
const CHILD_DEFINITION: FieldDefinition = { type: 'boolean' };
const RESERVED_NAMES = ['_score', '_doc'];

/** The fields of an index and how bare words search them. Immutable. */
export class Schema {
  readonly operator: Operator;
  readonly strict: boolean;
  /** As defined, or else every text field. */
  readonly defaultFields: readonly string[];
  /** @internal */
  readonly hasLazyFields: boolean;
  /** @internal The names of those with `stored: false`. */
  readonly unstoredFields: readonly string[];
  readonly indexSort: IndexSort | undefined;
  readonly #fields = new Map<string, FieldDefinition>([[ID_FIELD, { type: 'keyword' }]]);
  readonly #definedDefaults: readonly string[] | undefined;

  /** Takes any number of fields, so that a saved schema opens under any limit: `extend` is what enforces one. */
  constructor(definition: SchemaDefinition = {}) {
    checkDefinition(definition);
    for (const [name, field] of Object.entries(definition.fields ?? {})) {
      checkName(name);
      this.#fields.set(name, normalizeField(name, field));
    }
    for (const [name, field] of this.#fields) this.#checkLanguageField(name, field);
    this.operator = definition.operator ?? 'or';
    this.strict = definition.strict ?? false;
    this.indexSort = normalizeIndexSort(definition.indexSort, this.#fields);
    this.hasLazyFields = [...this.#fields.values()].some((field) => field.lazy);
    this.unstoredFields = this.fieldNames.filter((name) => this.field(name)?.stored === false);
    this.#definedDefaults = definition.defaultFields?.length ? [...definition.defaultFields] : undefined;
    this.#definedDefaults?.forEach((entry) => this.#checkDefaultField(entry));
    this.defaultFields = this.#definedDefaults ?? this.fieldNames.filter((name) => this.field(name)?.type === 'text');
  }

  /** Every schema also answers for `_child`, which it does not list. */
  field(name: string): FieldDefinition | undefined {
    return this.#fields.get(name) ?? (name === CHILD_FIELD ? CHILD_DEFINITION : undefined);
  }

  get fieldNames(): string[] {
    return [...this.#fields.keys()];
  }

  /** Adds fields and replaces the settings that `change` has. A field cannot change. Gives `this` if nothing does. */
  extend(change: SchemaDefinition, { maxFields = DEFAULT_MAX_FIELDS }: SchemaLimits = {}): Schema {
    checkDefinition(change);
    const fields = new Map(this.#fields);
    for (const [name, given] of Object.entries(change.fields ?? {})) {
      checkName(name);
      const field = normalizeField(name, given);
      const existing = fields.get(name);
      if (existing) checkUnchanged(name, existing, field);
      fields.set(name, field);
      if (!existing && fields.size - 1 > maxFields) {
        throw invalid(`The field ${showValue(name)} would take the index past the limit of ${maxFields} fields.`);
      }
    }
    const extended = new Schema({
      fields: Object.fromEntries(fields),
      defaultFields: change.defaultFields ?? this.#definedDefaults,
      operator: change.operator ?? this.operator,
      strict: change.strict ?? this.strict,
      indexSort: change.indexSort ?? this.indexSort,
    });
    if (this.indexSort && !isSameSort(this.indexSort, extended.indexSort)) {
      throw invalid(`The index is sorted by ${JSON.stringify(this.indexSort)}, and that cannot change.`);
    }
    return JSON.stringify(extended) === JSON.stringify(this) ? this : extended;
  }

  /** @internal Adds the other's fields, and keeps this one's settings. */
  withFieldsOf(other: Schema): Schema {
    const { defaultFields, operator, strict, indexSort } = this.toJSON();
    return this.extend({ ...other.toJSON(), defaultFields, operator, strict, indexSort });
  }

  /** Plain data from which the constructor makes an equal schema. */
  toJSON(): SchemaDefinition & Required<Omit<SchemaDefinition, 'defaultFields' | 'indexSort'>> {
    return {
      fields: Object.fromEntries(this.#fields),
      ...(this.#definedDefaults && { defaultFields: this.#definedDefaults }),
      operator: this.operator,
      strict: this.strict,
      ...(this.indexSort && { indexSort: this.indexSort }),
    };
  }

  #checkLanguageField(name: string, { languageField }: FieldDefinition): void {
    if (languageField === undefined) return;
    const field = languageField === ID_FIELD ? undefined : this.field(languageField);
    if (field?.type === 'keyword' && field.stored !== false) return;
    const problem = `must name a keyword field that is stored, not ${showValue(languageField)}`;
    throw invalid(`The "languageField" of ${showValue(name)} ${problem}.`);
  }

  #checkDefaultField(entry: string): void {
    const { name } = boostedField(this, entry);
    const type = this.field(name)?.type;
    if (type === undefined) throw invalid(`The default field ${showValue(name)} is not among the fields.`);
    if (type === 'stored' || type === 'geo') {
      throw invalid(`The ${type} field ${showValue(name)} cannot be a default field: words do not search it.`);
    }
  }
}

function checkDefinition(definition: SchemaDefinition): void {
  checkKeys(definition, 'A schema', ['fields', 'defaultFields', 'operator', 'strict', 'indexSort']);
  const { fields = {}, defaultFields = [], operator = 'or', strict = false } = definition;
  if (!isJsonObject(fields)) throw invalid(`"fields" must be an object, not ${showValue(fields)}.`);
  if (!Array.isArray(defaultFields) || defaultFields.some((entry) => typeof entry !== 'string')) {
    throw invalid('"defaultFields" must be an array of field names.');
  }
  if (operator !== 'or' && operator !== 'and') {
    throw invalid(`"operator" must be "or" or "and", not ${showValue(operator)}.`);
  }
  if (typeof strict !== 'boolean') throw invalid(`"strict" must be true or false, not ${showValue(strict)}.`);
}

function checkName(name: string): void {
  if (name === '') throw invalid('A field name cannot be empty.');
  const subject = `The field name ${showValue(name)}`;
  if (RESERVED_NAMES.includes(name)) throw invalid(`${subject} is reserved for sorting.`);
  if (name === CHILD_FIELD || name === CHILDREN_KEY) throw invalid(`${subject} is reserved for child documents.`);
  if (isStemsField(name)) throw invalid(`${subject} holds U+2063 and "@", which are reserved for stems.`);
  if (!name.isWellFormed()) throw invalid(`${subject} holds half of a surrogate pair.`);
  if (name.length > MAX_NAME_LENGTH) throw invalid(`${subject} is longer than ${MAX_NAME_LENGTH} characters.`);
}
