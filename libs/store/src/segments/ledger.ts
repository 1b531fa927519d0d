import { setImmediate } from 'node:timers/promises';
import { Segment, type PreparedDocument } from '@skerry/engine/internal';
import type { Problem } from '../files/file-event.js';
import type { Manifest } from '../manifests/manifest.js';
import type { SegmentFiles } from './segment-files.js';

/**
 * What is known about one version of a document, apart from the document. Notes are held in segments of their own, the
 * ledger, so they are versioned, deleted and merged as documents are, and can be read without fetching the index.
 */
export interface Note {
  /** Of the file that the document was made from. */
  readonly stamp?: string;
  readonly failure?: Problem;
}

const NOTES_BETWEEN_PAUSES = 2000;

export function noteDocument(id: string, note: Note): PreparedDocument {
  return { id, fields: [], source: JSON.stringify({ id, ...note }) };
}

/** Visits every note, or only those on `ids`. */
export async function readLedger(
  files: SegmentFiles,
  manifest: Manifest,
  visit: (note: Note & { id: string }) => void,
  ids?: readonly string[],
): Promise<void> {
  for (const entry of manifest.ledger) {
    const deletions = await files.deletions(entry);
    const segment = Segment.open({ path: await files.segmentPath(entry) });
    try {
      const docs = ids?.flatMap((id) => segment.findId(id)) ?? Array.from({ length: segment.maxDoc }, (_, doc) => doc);
      for (const doc of docs) {
        if (!deletions?.has(doc)) visit(JSON.parse(segment.source(doc)) as Note & { id: string });
        if ((doc + 1) % NOTES_BETWEEN_PAUSES === 0) await setImmediate();
      }
    } finally {
      segment.close();
    }
  }
}
