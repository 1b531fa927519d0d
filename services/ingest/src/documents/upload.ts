import type { IncomingMessage } from 'node:http';
import { keptOfStream, utf8Body } from '@skerry/service';
import { BATCH_BYTES } from '../records/read-records.js';
import type { RecordBatch } from '../records/record-collector.js';

/** Cuts a request's body into batches, and tells the server's budget what that keeps: a few, and the open one. */
export async function* uploadedBatches(
  request: IncomingMessage,
  maxRecordBytes: number,
  cut: (body: AsyncIterable<Buffer>) => AsyncIterable<RecordBatch>,
): AsyncIterable<RecordBatch> {
  let received = 0;
  let batched = 0;
  let lastBatch = 0;
  const kept = (length: number): number => {
    received = length;
    return Math.max(keptOfStream(batched), lastBatch) + Math.min(received - batched, BATCH_BYTES + maxRecordBytes);
  };
  for await (const batch of cut(utf8Body(request, kept))) {
    batched = received;
    lastBatch = batch.bytes.length;
    yield batch;
  }
}
