import { analyzerNamed } from '../analysis/analyzers.js';
import { EngineError } from '../errors.js';
import { highlight } from '../highlight/highlight.js';
import type { Query } from '../query/query.js';
import { withChildren } from '../schema/children.js';
import { CHILDREN_KEY, ID_FIELD } from '../schema/field.js';
import { languageTag } from '../schema/field-values.js';
import { flattenDocument } from '../schema/flatten-document.js';
import { parseJsonObject, partitionMembers, showValue } from '../schema/json-text.js';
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

function ownSource({ segment, doc }: StoredDocument, withLazy: boolean | undefined): string {
  const lazySource = withLazy ? segment.lazySource(doc) : undefined;
  return lazySource === undefined ? segment.source(doc) : joinObjects(segment.source(doc), lazySource);
}

/** HTML snippets, for each of `fields` that has a match. */
export function readHighlights(
  stored: StoredDocument,
  schema: Schema,
  query: Query,
  fields: readonly string[],
): Record<string, string[]> {
  const needed = fields.flatMap((name) => [name, schema.field(name)?.languageField ?? name]);
  const values = flattenDocument(schema, parseJsonObject(readSource(stored, schema, { fields: needed }), Infinity));
  if (fields.includes(ID_FIELD)) values.set(ID_FIELD, [stored.segment.idOf(stored.doc)]);

  const snippets = fields.map((name): [string, string[]] => {
    const field = schema.field(name);
    if (field?.type !== 'text' && field?.type !== 'keyword') {
      const reason = field ? `it is ${field.type}, not text or keyword` : 'the index has no such field';
      throw new EngineError('invalid-argument', `The field ${showValue(name)} cannot be highlighted: ${reason}.`);
    }
    const analyzer = field.analyzer === undefined ? undefined : analyzerNamed(field.analyzer);
    const language = field.languageField && languageTag(values.get(field.languageField));
    return [name, highlight(query, name, analyzer, (values.get(name) ?? []).map(String), { language })];
  });
  return Object.fromEntries(snippets.filter(([, found]) => found.length > 0));
}

const isWithin = (name: string, key: string): boolean =>
  name.startsWith(key) && (name.length === key.length || name[key.length] === '.');

/** The second has members, or it would not be stored. The first has none only if it is a child's. */
function joinObjects(first: string, second: string): string {
  if (first === '{}') return second;
  return `${first.slice(0, first.lastIndexOf('}'))},${second.slice(second.indexOf('{') + 1)}`;
}
