import { Schema } from '@skerry/engine';
import { expect, test } from 'vitest';
import { batchRecords } from '../records/whole-records.js';
import { checkBatch } from './check-batch.js';

test('a record whose null id is replaced is logged with its new one, even if its length stays the same', async () => {
  const records = Array.from({ length: 50 }, (_, spaces) => `{"id":${' '.repeat(spaces)}null,"n":1}`);
  const ids = new Set();
  for await (const batch of batchRecords([records], 1000)) {
    const { lines } = checkBatch({ batch, schema: new Schema().toJSON(), limits: { maxFields: 10, maxDepth: 10 } });
    for (const line of Buffer.from(lines).toString().trim().split('\n')) ids.add(JSON.parse(line).id);
  }
  expect([...ids]).toEqual(records.map(() => expect.any(String)));
});
