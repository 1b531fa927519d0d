import { posix } from 'node:path';
import type { Extractor, SourceFile } from '@skerry/extract';
import { encodePath, isStoreError, messageOf, READ_AGAIN, type FileEvent, type StoredIndex } from '@skerry/store';
import type { ReadFile } from './file-document.js';

export type TextExtractor = Pick<Extractor, 'extract'>;

/** The extractor serves files in order, so each batch queues only a few: a saved file then waits behind only those. */
const FILES_AT_ONCE = 4;

export async function readFiles(
  index: StoredIndex,
  events: readonly FileEvent[],
  extractor: TextExtractor,
): Promise<ReadFile[]> {
  const files: ReadFile[] = [];
  const remaining = events.entries();
  const readRemaining = async (): Promise<void> => {
    for (const [place, event] of remaining) files[place] = await readFile(index, event, extractor);
  };
  await Promise.all(Array.from({ length: FILES_AT_ONCE }, readRemaining));
  return files;
}

async function readFile(
  index: StoredIndex,
  { content, ...file }: FileEvent,
  extractor: TextExtractor,
): Promise<ReadFile> {
  if ('failure' in content) return { ...file, failure: content.failure };
  const name = posix.basename(file.id);
  let source: SourceFile;
  if ('path' in content) {
    source = { name, path: encodePath(content.path) };
  } else {
    try {
      source = { name, bytes: await index.blobs.get(content.blob) };
    } catch (error) {
      if (!isStoreError(error, 'corrupt-object')) throw error;
      return { ...file, stamp: READ_AGAIN, failure: { reason: 'unreadable', detail: messageOf(error) } };
    }
  }

  const extraction = await extractor.extract(source, { language: true });
  if (extraction.ok) {
    const { text, mediaType, title, author, lang } = extraction;
    return { ...file, text, mediaType, title, author, lang };
  }
  const { reason, detail, mediaType, code } = extraction;
  // A change of permissions changes the stamp. A disk that comes back does not.
  const passing = reason === 'unreadable' && code !== 'EACCES';
  return { ...file, stamp: passing ? READ_AGAIN : file.stamp, mediaType, failure: { reason, detail } };
}
