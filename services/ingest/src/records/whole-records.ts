import { BATCH_BYTES, BATCH_RECORDS } from './read-records.js';
import { type RecordBatch, RecordCollector } from './record-collector.js';

/** Batches records that arrive already told apart. A record's "line" is its number in the stream. */
export async function* batchRecords(
  lists: AsyncIterable<readonly string[]> | Iterable<readonly string[]>,
  maxRecordBytes: number,
): AsyncIterable<RecordBatch> {
  const records = new RecordCollector(maxRecordBytes);
  let number = 0;
  let bytesRead = 0;
  for await (const list of lists) {
    for (const json of list) {
      const bytes = Buffer.from(json);
      records.append(bytes);
      records.close(++number);
      bytesRead += bytes.length;
      if (records.count >= BATCH_RECORDS || bytesRead >= BATCH_BYTES) {
        bytesRead = 0;
        yield records.take();
      }
    }
  }
  if (records.count > 0) yield records.take();
}
