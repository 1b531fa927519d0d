import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import type { Document, parseDocument as ParseDocument } from 'yaml';
import { sniffEncoding } from '../text-encoding.js';
import { reasonOf, UserError } from '../user-error.js';

/** Slips that the parser reports as something else. */
const SLIPS: readonly [sign: RegExp, cause: string][] = [
  [/^\s*\/[/*]/, 'a comment starts with #'],
  [/^\s*```/, 'remove the Markdown fence'],
  [/\u00A0/, 'it holds a no-break space'],
];

export async function readYaml(path: string): Promise<Document> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw new UserError(`Cannot read the config file ${path}: ${reasonOf(error)}.`);
  });
  return parseYaml(bytes, path);
}

/** JSON is YAML, so this reads both, in any Unicode encoding. `name` starts the message of its `UserError`. */
export function parseYaml(bytes: Buffer, name: string): Document {
  // Loaded only now, since every command starts with this module and few read a file.
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
  const { parseDocument } = createRequire(import.meta.url)('yaml') as { parseDocument: typeof ParseDocument };
  const source = iconv.decode(bytes, sniffEncoding(bytes) ?? 'utf-8').replace(/\r\n?/g, '\n');
  const document = parseDocument(source, { prettyErrors: false });
  const [fault] = document.errors;
  if (!fault) return document;
  // The parser's own messages may quote the text, which may be a key.
  const line = source.slice(0, fault.pos[0]).split('\n').length;
  const text = source.split('\n')[line - 1] ?? '';
  const kind = SLIPS.find(([sign]) => sign.test(text))?.[1] ?? fault.code.toLowerCase().replaceAll('_', ' ');
  throw new UserError(`${name} is not valid YAML or JSON at line ${line} (${kind}).`);
}
