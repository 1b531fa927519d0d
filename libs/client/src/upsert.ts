import type { BulkResponse } from '@skerry/api';
import { exactJson, randomHex } from '@skerry/api/exact-json';
import { Batches, type Source } from './batches.js';
import { SkerryError } from './error.js';
import type { WriteOptions } from './options.js';

const BATCH_SIZE = 4 * 1024 * 1024;
const BATCH_WAIT_MS = 1000;
/** As a server does for one request, so that memory is bounded however many are rejected. */
const LISTED_REJECTIONS = 1000;

export interface UpsertOptions extends WriteOptions {
  /** About how many characters of JSON go in one request. Default: 4 million. */
  readonly batchSize?: number;
  /** How long a document from a slow source waits for others. Default: 1000. */
  readonly batchMs?: number;
  /** Called with the totals so far, each time a batch has become durable. */
  readonly onProgress?: (result: UpsertResult) => void;
}

export interface RejectedDocument {
  /** Its place in the source, from 0. */
  readonly position: number;
  readonly detail: string;
}

export interface UpsertResult {
  /** Give it to another client as `minSequence`, and that one sees these writes too. */
  readonly sequence: number;
  readonly accepted: number;
  /** The first 1,000. */
  readonly rejected: readonly RejectedDocument[];
  readonly rejectedCount: number;
  /** What the server decided about the documents that their sender might not expect. */
  readonly notices: readonly string[];
}

/** With an id of the client's making, a document that is sent twice is still there once. */
function withId(document: unknown): unknown {
  const isObject = typeof document === 'object' && document !== null && !Array.isArray(document);
  return isObject && ((document as { id?: unknown }).id ?? null) === null ? { ...document, id: randomHex() } : document;
}

function added(total: UpsertResult, batch: BulkResponse): UpsertResult {
  const before = total.accepted + total.rejectedCount;
  const rejected = batch.rejected.map(({ line, detail }) => ({ position: before + line - 1, detail }));
  return {
    sequence: Math.max(total.sequence, batch.sequence),
    accepted: total.accepted + batch.accepted,
    rejected: [...total.rejected, ...rejected].slice(0, LISTED_REJECTIONS),
    rejectedCount: total.rejectedCount + rejected.length + (batch.rejectedOmitted ?? 0),
    notices: [...total.notices, ...(batch.notices ?? [])],
  };
}

/** Sends batches one after another, so that of two documents with one id the later wins. */
export async function upsertInBatches(
  documents: Source<unknown>,
  send: (jsonLines: string) => Promise<BulkResponse>,
  { batchSize = BATCH_SIZE, batchMs = BATCH_WAIT_MS, resend, signal, onProgress }: UpsertOptions,
): Promise<UpsertResult> {
  if (typeof documents !== 'object' || !(Symbol.iterator in documents || Symbol.asyncIterator in documents)) {
    throw new SkerryError(
      'invalid-argument',
      'upsert takes an array or a stream of objects, as in upsert([document]).',
    );
  }
  signal?.throwIfAborted();
  const lineOf = (document: unknown) => exactJson(resend ? withId(document) : document);
  const batches = new Batches(documents, lineOf, { size: batchSize, waitMs: batchMs });
  const close = () => batches.close();
  signal?.addEventListener('abort', close);
  let total: UpsertResult = { sequence: 0, accepted: 0, rejected: [], rejectedCount: 0, notices: [] };
  try {
    for (let lines = await batches.take(); lines; lines = await batches.take()) {
      total = added(total, await send(`${lines.join('\n')}\n`));
      onProgress?.(total);
    }
    signal?.throwIfAborted();
    return total;
  } catch (error) {
    if (error instanceof SkerryError) {
      error.written = total;
      error.mayHaveWritten ||= total.accepted > 0;
    }
    throw error;
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
}
