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

export type TextExtractor = Pick<Extractor, 'extract' | 'extractAll' | 'match'>;

type InPlace = { readonly id: string; readonly content: { readonly path: string } };
type Findings = Partial<Omit<ReadFile, 'id' | 'size' | 'modified' | 'metadata'>>;

/** The extractor serves requests in order, so each batch queues only a few: a saved file then waits behind only those. */
const REQUESTS_AT_ONCE = 4;
const SMALL_FILE_BYTES = 16 * 1024;
const SMALL_FILES_PER_REQUEST = 16;
const TOO_MANY_MATCHES = {
  reason: 'too-large',
  detail: `Only the first ${MAX_MATCHES} matches of the patterns are kept.`,
};
/** Formats whose bytes are not their text, even where they are all plain characters. */
const ENCODED_TEXT = /^message\/|^application\/(pdf|rtf|msword|epub|vnd\.)/;

const patienceFor = ({ alone }: FilesEntry): number | undefined => (alone ? undefined : SLOW_FILE_MS);

const isSmallAndInPlace = (file: FileEvent): file is FileEvent & InPlace =>
  'path' in file.content && file.size <= SMALL_FILE_BYTES;

const inPlace = ({ id, content }: InPlace): SourceFile => ({
  name: posix.basename(id),
  path: encodePath(content.path),
});

export async function readFiles(index: StoredIndex, entry: FilesEntry, extractor: TextExtractor): Promise<ReadFile[]> {
  const findings = new Map<FileEvent, Findings>();
  const readOne = async (file: FileEvent): Promise<void> => {
    findings.set(file, await readFile(index, file, entry, extractor));
  };
  const readTogether = async (files: readonly (FileEvent & InPlace)[]): Promise<void> => {
    const options = { language: true, patienceMs: patienceFor(entry) };
    const extractions = await extractor.extractAll(files.map(inPlace), options);
    files.forEach((file, place) => findings.set(file, findingsOf(extractions[place]!)));
  };

  // Patterns take a request for each file anyway.
  const small = entry.patterns?.length ? [] : entry.files.filter(isSmallAndInPlace);
  const shared = new Set<FileEvent>(small);
  const requests = entry.files.filter((file) => !shared.has(file)).map((file) => () => readOne(file));
  for (let start = 0; start < small.length; start += SMALL_FILES_PER_REQUEST) {
    requests.push(() => readTogether(small.slice(start, start + SMALL_FILES_PER_REQUEST)));
  }
  const remaining = requests.values();
  const sendRemaining = async (): Promise<void> => {
    for (const request of remaining) await request();
  };
  await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, sendRemaining));

  return entry.files.map((file) => {
    const { id, stamp, size, modified, metadata, metadataModified } = file;
    return { id, stamp, size, modified, metadata, metadataModified, ...findings.get(file) };
  });
}

async function readFile(
  index: StoredIndex,
  { id, content }: FileEvent,
  entry: FilesEntry,
  extractor: TextExtractor,
): Promise<Findings> {
  if ('failure' in content) return { failure: content.failure };
  if ('path' in content) return readSource(inPlace({ id, content }), entry, extractor);
  try {
    return await readSource({ name: posix.basename(id), bytes: await index.blobs.get(content.blob) }, entry, extractor);
  } catch (error) {
    if (!isStoreError(error, 'corrupt-object')) throw error;
    return { stamp: READ_AGAIN, failure: { reason: 'unreadable', detail: messageOf(error) } };
  }
}

async function readSource(source: SourceFile, entry: FilesEntry, extractor: TextExtractor): Promise<Findings> {
  const patienceMs = patienceFor(entry);
  const extraction = await extractor.extract(source, { language: true, patienceMs });
  const findings = findingsOf(extraction);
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

function findingsOf(extraction: Extraction): Findings {
  if (!extraction.ok) return failureOf(extraction);
  const { text, mediaType, title, author, lang } = extraction;
  return { text, mediaType, title, author, lang };
}

function failureOf({ reason, detail, mediaType, code }: ExtractionFailure): Findings {
  if (reason === 'slow') return { stamp: READ_ALONE, mediaType, failure: { reason, detail } };
  // A change of permissions changes the stamp. A disk that comes back does not.
  const passing = reason === 'unreadable' && code !== 'EACCES';
  return { ...(passing && { stamp: READ_AGAIN }), mediaType, failure: { reason, detail } };
}
