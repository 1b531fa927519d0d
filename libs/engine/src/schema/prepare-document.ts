import { randomUUID } from 'node:crypto';
import { childrenOf, splitChildren } from './children.js';
import { CHILD_FIELD, ID_FIELD, type FieldDefinition } from './field.js';
import { inferType, isTooLongForTerm, languageTag, MAX_TERM_BYTES, prepareField, toText } from './field-values.js';
import { flattenDocument } from './flatten-document.js';
import {
  invalidDocument,
  parseJsonObject,
  partitionMembers,
  showValue,
  toJsonText,
  type JsonObject,
  type JsonValue,
} from './json-text.js';
import type { PreparedDocument, PreparedField } from './prepared-document.js';
import type { Schema, SchemaLimits } from './schema.js';
import { prepareStems, prepareText } from './text-values.js';
import { withoutUnstored } from './unstored-fields.js';

/** A JSON object as text, as UTF-8 or as a value. A value may hold `bigint`s, `Date`s and `Uint8Array`s, which become base64. */
export type DocumentInput = string | Uint8Array | object;

export interface DocumentLimits extends SchemaLimits {
  /** How deep objects and arrays may nest. Default 64. */
  readonly maxDepth?: number;
}

export interface AdmittedDocument {
  /** The text as it was sent, with an id added if it had none. `prepareDocument` accepts it under `schema`. */
  readonly json: string;
  /** The given schema, or one with `newFields` added. */
  readonly schema: Schema;
  /** Absent when the document brings none. */
  readonly newFields?: Readonly<Record<string, FieldDefinition>>;
  readonly prepared: PreparedDocument;
}

const DEFAULT_MAX_DEPTH = 64;
const CHILD_MARK: PreparedField = { name: CHILD_FIELD, type: 'boolean', values: [1n] };

type FieldValues = Map<string, JsonValue[]>;

/** Checks a document that has an id and no unknown field, and converts its values for a segment. */
export function prepareDocument(schema: Schema, input: DocumentInput, limits: DocumentLimits = {}): PreparedDocument {
  const json = toJsonText(input);
  const document = parseJsonObject(json, limits.maxDepth ?? DEFAULT_MAX_DEPTH);
  return prepareBlock(schema, json, document, flattenBlock(schema, document));
}

/** Like `prepareDocument` for a document that is seen for the first time: generates a missing id and infers fields. */
export function admitDocument(schema: Schema, input: DocumentInput, limits: DocumentLimits = {}): AdmittedDocument {
  let json = toJsonText(input);
  const document = parseJsonObject(json, limits.maxDepth ?? DEFAULT_MAX_DEPTH);
  if ((document[ID_FIELD] ?? null) === null) json = addId(json, document);

  const values = flattenBlock(schema, document);
  const newFields = schema.strict ? undefined : inferNewFields(schema, values);
  if (!newFields) return { json, schema, prepared: prepareBlock(schema, json, document, values) };

  let extended: Schema;
  try {
    extended = schema.extend({ fields: newFields }, limits);
  } catch (error) {
    throw invalidDocument((error as Error).message, error);
  }
  // Flattened again, because the types decide what counts as a value: the result must equal `prepareDocument`'s.
  const prepared = prepareBlock(extended, json, document, flattenBlock(extended, document));
  return { json, schema: extended, newFields, prepared };
}

function addId(json: string, document: JsonObject): string {
  const rest = ID_FIELD in document ? partitionMembers(json, (key) => key === ID_FIELD).rest : json;
  const id = randomUUID();
  document[ID_FIELD] = id;
  const separator = Object.keys(document).length > 1 ? ',' : '';
  return `{"${ID_FIELD}":"${id}"${separator}${rest.slice(rest.indexOf('{') + 1)}`;
}

/** The values of the document, and then those of each of its children. */
function flattenBlock(schema: Schema, document: JsonObject): FieldValues[] {
  const block = [flattenDocument(schema, document)];
  for (const child of childrenOf(document)) block.push(flattenDocument(schema, child));
  return block;
}

function inferNewFields(schema: Schema, block: readonly FieldValues[]): Record<string, FieldDefinition> | undefined {
  let unknown: FieldValues | undefined;
  for (const values of block) {
    for (const [name, fieldValues] of values) {
      if (schema.field(name)) continue;
      unknown ??= new Map();
      if (!unknown.has(name)) unknown.set(name, []);
      for (const value of fieldValues) unknown.get(name)!.push(value);
    }
  }
  return unknown && Object.fromEntries([...unknown].map(([name, values]) => [name, { type: inferType(values) }]));
}

function prepareBlock(schema: Schema, json: string, document: JsonObject, block: FieldValues[]): PreparedDocument {
  const id = toId(document[ID_FIELD]);
  const texts = block.length > 1 ? splitChildren(json) : undefined;
  const parent = prepare(schema, id, texts?.parent ?? json, document, block[0]);
  const sorted = schema.indexSort ? { ...parent, indexSort: schema.indexSort } : parent;
  if (!texts) return sorted;
  const children = childrenOf(document).map((child, index) => {
    const prepared = prepare(schema, id, texts.children[index], child, block[index + 1]);
    return { ...prepared, fields: [...prepared.fields, CHILD_MARK] };
  });
  return { ...sorted, children };
}

function prepare(
  schema: Schema,
  id: string,
  json: string,
  document: JsonObject,
  values: FieldValues,
): PreparedDocument {
  if (values.has(CHILD_FIELD)) throw invalidDocument(`The field "${CHILD_FIELD}" is reserved: the index sets it.`);
  const fields: PreparedField[] = [];
  for (const [name, fieldValues] of values) {
    const definition = schema.field(name);
    if (!definition) {
      throw invalidDocument(`The field ${showValue(name)} is not in the ${schema.strict ? 'strict ' : ''}schema.`);
    }
    if (definition.type === 'text') {
      const { languageField } = definition;
      const text = prepareText(name, definition, fieldValues.map(toText));
      fields.push(text);
      if (languageField) fields.push(prepareStems(text, definition, languageTag(values.get(languageField))));
    } else {
      const field = prepareField(name, definition, fieldValues);
      if (field) fields.push(field);
    }
  }

  const stored = schema.unstoredFields.length > 0 ? withoutUnstored(schema, json) : json;
  const isLazy = (key: string): boolean => schema.field(key)?.lazy === true;
  if (!schema.hasLazyFields || !Object.keys(document).some(isLazy)) return { id, fields, source: stored };
  const { chosen, rest } = partitionMembers(stored, isLazy);
  return { id, fields, source: rest, lazySource: chosen };
}

function toId(value: JsonValue | undefined): string {
  if (value === undefined || value === null) throw invalidDocument('The document has no "id".');
  if (typeof value === 'object' || typeof value === 'boolean') {
    throw invalidDocument(`The "id" must be a string or a number, not ${showValue(value)}.`);
  }
  const id = String(value);
  if (id === '') throw invalidDocument('The "id" cannot be empty.');
  // In UTF-8 all such halves look alike, so one document would replace another.
  if (!id.isWellFormed()) throw invalidDocument('The "id" holds half of a surrogate pair.');
  if (isTooLongForTerm(id)) throw invalidDocument(`The "id" is longer than the limit of ${MAX_TERM_BYTES} bytes.`);
  return id;
}
