// A parent is stored with an empty `_children`, and each child by itself. Reading puts them together again.
import { CHILDREN_KEY } from './field.js';
import { invalidDocument, isJsonObject, partsOf, showValue, type JsonObject } from './json-text.js';

const NO_CHILDREN: readonly JsonObject[] = [];

export function childrenOf(document: JsonObject): readonly JsonObject[] {
  const children = document[CHILDREN_KEY] ?? null;
  if (children === null) return NO_CHILDREN;
  if (!Array.isArray(children)) {
    throw invalidDocument(`"${CHILDREN_KEY}" must be an array of objects, not ${showValue(children)}.`);
  }
  return children.map((child, index) => {
    if (!isJsonObject(child)) throw invalidDocument(`Child ${index + 1} must be an object, not ${showValue(child)}.`);
    if (childrenOf(child).length > 0) throw invalidDocument(`Child ${index + 1} cannot have children of its own.`);
    return child;
  });
}

/** Cuts the children out of the JSON text of a document that has some. */
export function splitChildren(json: string): { parent: string; children: string[] } {
  // Of members with one key, a JSON parser keeps the last.
  const member = partsOf(json).findLast(({ key }) => key === CHILDREN_KEY)!.text;
  const children = partsOf(member.slice(member.indexOf('['))).map(({ text }) => text.trim());
  return { parent: withChildren(json, []), children };
}

/** Sets the `_children` member of a parent's JSON text. */
export function withChildren(parent: string, children: readonly string[]): string {
  const member = `"${CHILDREN_KEY}":[${children.join(',')}]`;
  const members = partsOf(parent).map(({ key, text }) => (key === CHILDREN_KEY ? member : text));
  return `{${members.join(',')}}`;
}
