import { posix } from 'node:path';
import { type Extraction, type ExtractionFailure, type Extractor, MAX_MATCHES, type SourceFile } from '@skerry/extract';
import {
  encodePath,
  isStoreError,
  messageOf,
  READ_AGAIN,
  READ_ALONE,
  SLOW_FILE_MS,
  type FileEvent,
  type FilesEntry,
  type StoredIndex,
} from '@skerry/store';
import type { ReadFile } from './file-document.js';

export type TextExtractor = Pick<Extractor, 'extract' | 'match'>;

type Findings = Partial<Omit<ReadFile, 'id' | 'size' | 'modified' | 'metadata'>>;

/** The extractor serves files in order, so each batch queues only a few: a saved file then waits behind only those. */
const FILES_AT_ONCE = 4;
const TOO_MANY_MATCHES = {
  reason: 'too-large',
  detail: `Only the first ${MAX_MATCHES} matches of the patterns are kept.`,
};
/** Formats whose bytes are not their text, even where they are all plain characters. */
const ENCODED_TEXT = /^message\/|^application\/(pdf|rtf|msword|epub|vnd\.)/;

export async function readFiles(index: StoredIndex, entry: FilesEntry, extractor: TextExtractor): Promise<ReadFile[]> {
  const files: ReadFile[] = [];
  const remaining = entry.files.entries();
  const readRemaining = async (): Promise<void> => {
    for (const [place, { content, ...file }] of remaining) {
      files[place] = { ...file, ...(await readFile(index, posix.basename(file.id), content, entry, extractor)) };
    }
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, readRemaining));
  return files;
}

async function readFile(
  index: StoredIndex,
  name: string,
  content: FileEvent['content'],
  entry: FilesEntry,
  extractor: TextExtractor,
): Promise<Findings> {
  if ('failure' in content) return { failure: content.failure };
  if ('path' in content) return readSource({ name, path: encodePath(content.path) }, entry, extractor);
  try {
    return await readSource({ name, bytes: await index.blobs.get(content.blob) }, entry, extractor);
  } catch (error) {
    if (!isStoreError(error, 'corrupt-object')) throw error;
    return { stamp: READ_AGAIN, failure: { reason: 'unreadable', detail: messageOf(error) } };
  }
}

async function readSource(source: SourceFile, entry: FilesEntry, extractor: TextExtractor): Promise<Findings> {
  const patienceMs = entry.alone ? undefined : SLOW_FILE_MS;
  const extraction = await extractor.extract(source, { language: true, patienceMs });
  const findings = extraction.ok ? textOf(extraction) : failureOf(extraction);
  const subject = patternSubject(source, extraction);
  if (!subject || !entry.patterns?.length) return findings;
  const found = await extractor.match(subject, entry.patterns, { patienceMs });
  if (!found.ok) return { ...findings, ...failureOf({ ...found, mediaType: extraction.mediaType }) };
  return { ...findings, matches: found.matches, ...(found.truncated && { failure: TOO_MANY_MATCHES }) };
}

/** A text file as it is written, even a page that shows no text; of any other file, the text that it gave. */
function patternSubject(source: SourceFile, extraction: Extraction): SourceFile | undefined {
  const isEncoded = ENCODED_TEXT.test(extraction.mediaType ?? '');
  if (extraction.ok) return isEncoded ? { name: source.name, bytes: Buffer.from(extraction.text) } : source;
  return extraction.reason === 'no-text' && !isEncoded ? source : undefined;
}

function textOf({ text, mediaType, title, author, lang }: Extraction & { ok: true }): Findings {
  return { text, mediaType, title, author, lang };
}

function failureOf({ reason, detail, mediaType, code }: ExtractionFailure): Findings {
  if (reason === 'slow') return { stamp: READ_ALONE, mediaType, failure: { reason, detail } };
  // A change of permissions changes the stamp. A disk that comes back does not.
  const passing = reason === 'unreadable' && code !== 'EACCES';
  return { ...(passing && { stamp: READ_AGAIN }), mediaType, failure: { reason, detail } };
}
