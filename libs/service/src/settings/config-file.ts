import { isAlias, isMap, isNode, isScalar, isSeq, type Document } from 'yaml';
import { UserError } from '../user-error.js';
import { CLIENT_SETTINGS, type Definitions, KEY_SETTINGS, SERVICE_SETTINGS } from './definitions.js';
import { readYaml } from './yaml-file.js';

/** `api-key`, `apiKey` and `api_key` are one key. */
const fold = (key: string) => key.replace(/[-_]/g, '').toLowerCase();

const DEFINITIONS: Definitions = { ...SERVICE_SETTINGS, ...CLIENT_SETTINGS };
const NAMES = new Map(Object.keys(DEFINITIONS).map((name) => [fold(name), name]));

/** A value as it was written, so that a key such as `0123` or `1e5` is not taken for a number. */
function textOf(node: unknown, document: Document): string | undefined {
  if (isAlias(node)) return textOf(node.resolve(document), document);
  if (isSeq(node)) return node.items.every(isScalar) ? node.items.map((item) => item.source).join(',') : undefined;
  return isScalar(node) ? node.source?.trim() : undefined;
}

/** The items of a setting that takes several, as a JSON array. A space may matter in a pattern, so none is trimmed. */
function listTextOf(node: unknown, document: Document): string {
  if (isAlias(node)) return listTextOf(node.resolve(document), document);
  const valueOf = (item: unknown): unknown => (isScalar(item) ? item.source : isNode(item) && item.toJS(document));
  return JSON.stringify((isSeq(node) ? node.items : [node]).map(valueOf));
}

const isEmpty = (node: unknown) => node === null || (isScalar(node) && node.value === null);

/** The text of each setting in a YAML or JSON file, by the setting's name. */
export async function readConfigFile(path: string): Promise<Map<string, string>> {
  const document = await readYaml(path);
  const values = new Map<string, string>();
  if (isEmpty(document.contents)) return values;
  if (!isMap(document.contents)) throw new UserError(`${path} must hold keys and values, such as "port: 8123".`);

  for (const pair of document.contents.items) {
    const key = textOf(pair.key, document) ?? '';
    const name = NAMES.get(fold(key));
    if (name === undefined) throw new UserError(`Unknown key "${key}" in ${path}. The keys are the flags of --help.`);
    if (values.has(name)) throw new UserError(`"${key}" is set twice in ${path}.`);
    if (isEmpty(pair.value)) {
      // To pass over a key that someone meant to set would leave the server open.
      if (Object.hasOwn(KEY_SETTINGS, name)) throw new UserError(`"${key}" in ${path} is empty. Set it or remove it.`);
      continue;
    }
    const text = (DEFINITIONS[name]?.kind.isList ? listTextOf : textOf)(pair.value, document);
    if (text === undefined) throw new UserError(`"${key}" in ${path} must be a plain value.`);
    if (text.includes('\uFFFD')) throw new UserError(`"${key}" in ${path} is not UTF-8. Save the file as UTF-8.`);
    values.set(name, text);
  }
  return values;
}
