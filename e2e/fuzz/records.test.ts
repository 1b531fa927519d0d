import { Schema } from '@skerry/engine';
import { checkSegment } from '@skerry/engine/internal';
import { expect } from 'vitest';
import { SegmentFactory } from '../../libs/engine/dist/index/segment-factory.js';
import type { Random } from '../../libs/engine/src/testing/random.js';
import { readCsv } from '../../services/ingest/dist/csv/read-csv.js';
import { checkBatch } from '../../services/ingest/dist/documents/check-batch.js';
import { readRecords } from '../../services/ingest/dist/records/read-records.js';
import { fuzz } from './testing/fuzz.js';
import { mutateBytes, mutateData, mutateText, partsOf } from './testing/mutations.js';
import { documentNumber, SCHEMA } from './testing/samples.js';

const MAX_RECORD_BYTES = 4000;
/** Past the start that a reader takes whole, however it arrives. */
const HEAD = { json: 64 * 1024, csv: 256 * 1024 };

const DOCUMENTS = [
  documentNumber(10),
  documentNumber(3),
  { id: 'flat', body: 'a "b" \\ é\n', tag: 'x', count: 7, price: 1.5 },
];
const JSON_PIECES = [...'{}[]",:\\ \n\r\t-.e0', '\\u', '\\ud800', 'null', '{"a":', '9007199254740993'];
const TABLES = [
  'id,body,count,when,flag\r\na,"ash, ""birch""\nelm",1,2024-03-05,true\r\nb,fir,-2,2024-03-06,false\r\n',
  'sep=;\nPrices\n\nid;price;day;tag\na;1.234,5;31/12/2024;x\nb;(2,5);01/01/2025;\n',
  'id\tname\tname\t\na\t1e3\t5%\t€7\n',
];
const CSV_PIECES = [...',;\t|"\n\r .-/:', '""', '\r\n', '1', '#'];

function spoil(random: Random, text: string, pieces: readonly string[]): Buffer {
  const bytes = Buffer.from(mutateText(random, text, pieces));
  return random.chance(0.2) && bytes.length > 0 ? mutateBytes(random, bytes) : bytes;
}

async function* inChunks(bytes: Buffer, first: number, size: number): AsyncIterable<Buffer> {
  yield bytes.subarray(0, first);
  for (let at = first; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Checks the records as ingest does, and indexes what it accepts: an indexer has nobody to refuse a record to. */
async function ingest(batches, schema: Schema): Promise<void> {
  let definition = schema.toJSON();
  for await (const batch of batches) {
    const { lines, count, grownSchema } = checkBatch({
      batch,
      schema: definition,
      limits: { maxFields: 50, maxDepth: 8 },
    });
    definition = grownSchema ?? definition;
    const factory = new SegmentFactory({ bufferBytes: Infinity, bufferDocuments: Infinity });
    const outcome = factory.addLines({ bytes: lines, firstLine: 1, firstVersion: 0 }, definition);
    const segments = factory.flush();
    expect(outcome).toEqual({ accepted: count, rejected: [], flushed: [] });
    for (const { contents: bytes } of segments) expect(checkSegment({ bytes })).toEqual([]);
  }
}

/** Where the records start and end, or the error, which must not depend on how the bytes arrive. */
async function framing(batches): Promise<unknown[]> {
  const found = [];
  for await (const { lengths, lines, rejected, bytes } of batches)
    found.push(lengths, lines, rejected, Buffer.from(bytes).toString('latin1'));
  return found;
}

const csvOf = (chunks, schema: Schema) =>
  readCsv(chunks, { options: {}, schema, hasCharset: false, maxRecordBytes: MAX_RECORD_BYTES, onNotice() {} });

function jsonInput(random: Random) {
  const documents = DOCUMENTS.map((document) => mutateData(random, document, partsOf(DOCUMENTS)));
  const print = (value: unknown, indent = 0) =>
    JSON.stringify(value, (_key, v) => (typeof v === 'bigint' ? `${v}` : v), indent);
  const text = random.chance(0.5)
    ? documents.map((one) => print(one)).join('\n')
    : print(documents, random.pick([0, 1]));
  return { bytes: spoil(random, text, JSON_PIECES), format: random.pick(['json', 'json-lines']) };
}

fuzz('JSON records, which are only ever rejected one by one', {
  cases: 100,
  neverFails: true,
  make: jsonInput,
  run: ({ bytes, format }, random) =>
    ingest(readRecords(inChunks(bytes, 0, Infinity), format, MAX_RECORD_BYTES), random.pick([SCHEMA, new Schema()])),
});

fuzz('CSV', {
  cases: 100,
  make: (random) => spoil(random, random.pick(TABLES), CSV_PIECES),
  run(bytes, random) {
    const schema = random.pick([SCHEMA, new Schema()]);
    return ingest(csvOf(inChunks(bytes, 0, Infinity), schema), schema);
  },
});

fuzz('JSON is framed alike however it arrives', {
  cases: 33,
  neverFails: true,
  make: jsonInput,
  async run({ bytes, format }, random) {
    const padded = Buffer.concat([Buffer.from('{}\n'.padEnd(HEAD.json)), bytes]);
    const read = (size: number) => framing(readRecords(inChunks(padded, HEAD.json, size), format, MAX_RECORD_BYTES));
    expect(await read(1 + random.skewed(20))).toEqual(await read(Infinity));
  },
});

fuzz('CSV is framed alike however it arrives', {
  cases: 10,
  neverFails: true,
  make: (random) => spoil(random, TABLES[0], CSV_PIECES),
  async run(bytes, random) {
    const head = `id,body\n${`a,${'x'.repeat(1021)}\n`.repeat(HEAD.csv / 1024)}`;
    const padded = Buffer.concat([Buffer.from(head), bytes]);
    const request = { options: {}, schema: SCHEMA, hasCharset: true, maxRecordBytes: MAX_RECORD_BYTES, onNotice() {} };
    const read = (size: number) => framing(readCsv(inChunks(padded, head.length, size), request));
    expect(await read(1 + random.skewed(20))).toEqual(await read(Infinity));
  },
});
