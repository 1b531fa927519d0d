import { withChildren } from '../schema/children.js';
import { CHILDREN_KEY, ID_FIELD } from '../schema/field.js';
import { flattenDocument } from '../schema/flatten-document.js';
import { parseJsonObject, partitionMembers, type JsonObject, type JsonValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';
import type { Leaf } from '../segment/leaf.js';

export interface FieldChoice {
  /** Default: all but the lazy ones. A nested name, `a.b`, brings the whole of `a`. */
  readonly fields?: readonly string[];
  /** Whether the lazy ones come too: without `fields`, and in a parent's children. Default false. */
  readonly lazy?: boolean;
}

export interface StoredDocument extends Leaf {
  readonly doc: number;
  /** What `segment.source` gives, if it has been read already. */
  readonly json?: string;
}

export function findLive(leaves: readonly Leaf[], id: string): StoredDocument | undefined {
  for (const { segment, deletions } of leaves) {
    const doc = segment.findId(id).find((candidate) => !deletions?.has(candidate) && !segment.isChild(candidate));
    if (doc !== undefined) return { segment, deletions, doc };
  }
  return undefined;
}

/** The chosen fields as a JSON object. Members are cut out as text, so every number stays as it was written. */
export function readSource(stored: StoredDocument, schema: Schema, choice: FieldChoice = {}): string {
  const { fields } = choice;
  if (fields?.length === 0) return '{}';
  const isChosen = (key: string): boolean => !fields || fields.some((name) => isWithin(name, key));
  const wantsLazy =
    schema.hasLazyFields &&
    (fields ? schema.fieldNames.some((name) => schema.field(name)?.lazy && isChosen(name)) : choice.lazy);

  const { segment, deletions, doc } = stored;
  let source = ownSource(stored, wantsLazy);
  const start = isChosen(CHILDREN_KEY) ? segment.blockStart(doc) : doc;
  if (start < doc) {
    const children = Array.from({ length: doc - start }, (_, index) => start + index)
      .filter((child) => !deletions?.has(child))
      .map((child) => ownSource({ segment, doc: child }, choice.lazy));
    source = withChildren(source, children);
  }
  return fields ? partitionMembers(source, isChosen).chosen : source;
}

function ownSource(
  { segment, doc, json = segment.source(doc) }: StoredDocument,
  withLazy: boolean | undefined,
): string {
  const lazySource = withLazy ? segment.lazySource(doc) : undefined;
  return lazySource === undefined ? json : joinObjects(json, lazySource);
}

/** The values of the named fields, as indexing saw them, and of any others in the same members of the document. */
export function readValues(
  stored: StoredDocument,
  schema: Schema,
  fields: readonly string[],
): Map<string, JsonValue[]> {
  const { segment, doc } = stored;
  const isLazy = (key: string): boolean => schema.field(key)?.lazy === true;
  const isChosen = (key: string): boolean => fields.some((name) => isWithin(name, key));
  const chosen = Object.create(null) as JsonObject;
  function take(json: string | undefined): void {
    const document = json === undefined ? {} : parseJsonObject(json, Infinity);
    for (const key of Object.keys(document)) if (isChosen(key)) chosen[key] = document[key];
  }
  // Only a member of the document itself is stored apart, so a name with a dot may be in either record.
  if (fields.some((name) => !isLazy(name) || name.includes('.'))) take(stored.json ?? segment.source(doc));
  if (schema.hasLazyFields && schema.fieldNames.some((name) => isLazy(name) && isChosen(name)))
    take(segment.lazySource(doc));
  const values = flattenDocument(schema, chosen);
  return fields.includes(ID_FIELD) ? values.set(ID_FIELD, [segment.idOf(doc)]) : values;
}

const isWithin = (name: string, key: string): boolean =>
  name.startsWith(key) && (name.length === key.length || name[key.length] === '.');

/** The second has members, or it would not be stored. The first has none only if it is a child's. */
function joinObjects(first: string, second: string): string {
  if (first === '{}') return second;
  return `${first.slice(0, first.lastIndexOf('}'))},${second.slice(second.indexOf('{') + 1)}`;
}
