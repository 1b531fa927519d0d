import { posix } from 'node:path';
import type { Schema } from '@skerry/engine';
import { isTooLongForTerm, prepareDocument, type PreparedDocument, stemsFieldParts } from '@skerry/engine/internal';
import type { PatternMatch } from '@skerry/extract';
import { type FileEvent, foldKey, metadataFieldOf, PATTERN_KEYS, PATTERN_MATCHES, type Problem } from '@skerry/store';

/** A file with what extraction made of it. */
export interface ReadFile extends Omit<FileEvent, 'content'> {
  readonly text?: string;
  readonly mediaType?: string;
  readonly title?: string;
  readonly author?: string;
  readonly lang?: string;
  readonly matches?: readonly PatternMatch[];
  readonly failure?: Problem;
}

/** The last instant of the year 9999. File systems hold later times, which are no dates to the schema. */
const LAST_DATE = 253_402_300_799_999;

const dateOf = (time = -1): Date | undefined => (time >= 0 && time <= LAST_DATE ? new Date(time) : undefined);

export function fileDocument(schema: Schema, file: ReadFile): PreparedDocument {
  const { id, size, modified, mediaType, lang, text, matches = [] } = file;
  const { dir, base, ext } = posix.parse(id.normalize());
  const metadata = new Map(file.metadata);
  const [title, author] = ['title', 'author'].map((key) => metadata.get(metadataFieldOf(key)));
  const prepared = prepareDocument(schema, {
    id,
    name: base,
    folder: dir,
    extension: ext.slice(1).toLowerCase() || undefined,
    mediaType,
    lang,
    size,
    modified: dateOf(modified),
    metadataModified: dateOf(file.metadataModified),
    ...Object.fromEntries(metadata),
    title: file.title ?? title,
    author: file.author ?? author,
    contents: text,
    [PATTERN_MATCHES]: matches.length > 0 ? matches : undefined,
  });

  // Searched for, but not stored.
  const alsoFoundBy = new Map([
    ['name', spellingsOf(base)],
    ['title', [title]],
    ['author', [author]],
  ]);
  const fields = prepared.fields.map((field) => {
    const more = alsoFoundBy.get(stemsFieldParts(field.name).field)?.filter((value) => value !== undefined);
    return field.type === 'text' && more ? { ...field, values: [...new Set([...field.values, ...more])] } : field;
  });
  return { ...prepared, fields: [...fields, ...keysField(matches)] };
}

function keysField(matches: readonly PatternMatch[]): PreparedDocument['fields'] {
  const values = [...new Set(matches.map(({ key }) => foldKey(key)))].filter((key) => !isTooLongForTerm(key));
  return values.length > 0 ? [{ name: PATTERN_KEYS, type: 'keyword', values }] : [];
}

/**
 * The tokenizer reads `Q3_report-final.pdf` as `q3_report` and `final.pdf`, which is right for someone who types the
 * name. These spellings are for someone who remembers a word of it.
 */
function spellingsOf(name: string): string[] {
  const stem = posix.parse(name).name;
  const words = name.replace(/[^\p{L}\p{M}\p{N}'’]+/gu, ' ').trim();
  const parts = words.replace(
    /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{L})(?=\p{N})|(?<=\p{N})(?=\p{L})/gu,
    ' ',
  );
  return /[_.]/.test(stem) ? [stem, words, parts] : [words, parts];
}
