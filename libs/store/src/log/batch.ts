import type { FilesEntry } from '../files/file-event.js';
import { corrupt, seal, unseal } from '../objects/envelope.js';

export type LogEntry =
  /** UTF-8 JSON Lines, as they came: `count` objects, each with its id and with no field that the catalogue lacks. */
  | { readonly kind: 'documents'; readonly lines: Uint8Array; readonly count: number }
  | { readonly kind: 'deletes'; readonly ids: readonly string[] }
  /** Deletes every older document that matches an encoded query. It is always a batch by itself. */
  | { readonly kind: 'matches'; readonly query: string }
  | FilesEntry;

export interface Batch {
  readonly sequence: number;
  /** A revision of the catalogue that has every field of these documents. */
  readonly revision: number;
  /** When its first entry reached ingest, by that machine's clock. For metrics only. */
  readonly writtenAt: number;
  readonly entries: readonly LogEntry[];
}

/** What a batch's label tells, without its contents. */
export interface BatchSummary {
  readonly sequence: number;
  readonly operations: number;
  /** Quick to index. Small batches have workers of their own, so that they never wait for an import. */
  readonly small: boolean;
}

type StoredEntry = Exclude<LogEntry, { kind: 'documents' }> | { kind: 'documents'; bytes: number; count: number };

interface StoredBatch {
  revision: number;
  writtenAt: number;
  entries: StoredEntry[];
}

/** Leaves 33 bits of a safe integer for the sequence. */
export const MAX_BATCH_OPERATIONS = 2 ** 20;
export const SMALL_WEIGHT = 256 * 1024;
/** What an operation costs apart from its bytes. */
const OPERATION_WEIGHT = 64;

export function operationsIn(entry: LogEntry): number {
  if (entry.kind === 'documents') return entry.count;
  if (entry.kind === 'matches') return 1;
  return entry.kind === 'deletes' ? entry.ids.length : entry.files.length;
}

/** About how many bytes an indexer must read for the entry. */
export function weightOf(entry: LogEntry): number {
  const overhead = operationsIn(entry) * OPERATION_WEIGHT;
  if (entry.kind === 'deletes') return overhead;
  // It searches the whole index, so it is never small.
  if (entry.kind === 'matches') return SMALL_WEIGHT + entry.query.length;
  if (entry.kind === 'documents') return overhead + entry.lines.length;
  return entry.files.reduce((sum, file) => sum + ('failure' in file.content ? 0 : file.size), overhead);
}

/** Each entry with the version of its first operation; the others follow on. */
export function* versionedEntries(batch: Batch): Generator<[entry: LogEntry, firstVersion: number]> {
  let version = batch.sequence * MAX_BATCH_OPERATIONS;
  for (const entry of batch.entries) {
    yield [entry, version];
    version += operationsIn(entry);
  }
}

export function deletesIn(batch: Batch): { id: string; version: number }[] {
  return [...versionedEntries(batch)].flatMap(([entry, first]) =>
    entry.kind === 'deletes' ? entry.ids.map((id, place) => ({ id, version: first + place })) : [],
  );
}

export function blobsIn(entries: readonly LogEntry[]): string[] {
  const files = entries.flatMap((entry) => (entry.kind === 'files' ? entry.files : []));
  return files.flatMap(({ content }) => ('blob' in content ? [content.blob] : []));
}

export function encodeBatch({ entries, revision, writtenAt }: Omit<Batch, 'sequence'>, token: string): Uint8Array[] {
  const stored: StoredBatch = { revision, writtenAt, entries: [] };
  const payload: Uint8Array[] = [];
  const label = { token, items: 0, weight: 0 };
  for (const entry of entries) {
    label.items += operationsIn(entry);
    label.weight += weightOf(entry);
    if (entry.kind === 'documents') {
      stored.entries.push({ kind: 'documents', bytes: entry.lines.length, count: entry.count });
      payload.push(entry.lines);
    } else {
      stored.entries.push(entry);
    }
  }
  // Many single documents would otherwise be as many writes.
  return seal('batch', label, stored, payload.length > 1 ? [Buffer.concat(payload)] : payload);
}

/** How much of the payload is the entry's. NaN if it is no entry. */
function payloadBytesOf(entry: StoredEntry | null): number {
  switch (entry?.kind) {
    case 'documents':
      return Number.isInteger(entry.count) && entry.bytes >= 0 ? entry.bytes : NaN;
    case 'deletes':
      return Array.isArray(entry.ids) ? 0 : NaN;
    case 'matches':
      return typeof entry.query === 'string' ? 0 : NaN;
    case 'files':
      return Array.isArray(entry.files) ? 0 : NaN;
    default:
      return NaN;
  }
}

function isSound(batch: StoredBatch | null, payloadBytes: number): boolean {
  if (!Number.isInteger(batch?.revision) || !Array.isArray(batch?.entries)) return false;
  return batch.entries.reduce((sum, entry) => sum + payloadBytesOf(entry), 0) === payloadBytes;
}

/** The entries' lines are views of `bytes`. */
export function decodeBatch(bytes: Uint8Array, sequence: number, key: string): Batch {
  const { value, payload } = unseal<StoredBatch>('batch', bytes, key);
  if (!isSound(value, payload.length)) throw corrupt(key, 'its entries are not those of a batch');
  let end = 0;
  const entries = value.entries.map((entry): LogEntry => {
    if (entry.kind !== 'documents') return entry;
    end += entry.bytes;
    return { kind: 'documents', lines: payload.subarray(end - entry.bytes, end), count: entry.count };
  });
  return { sequence, revision: value.revision, writtenAt: value.writtenAt, entries };
}
