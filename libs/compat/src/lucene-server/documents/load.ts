// Sends a client's records to the indexing threads.
import { fileURLToPath } from 'node:url';
import { ApiError, exactJson } from '@skerry/api';
import type { BulkResult } from '@skerry/engine';
import type { RecordChunk } from '@skerry/engine/internal';
import type { Field } from '../fields/field.js';
import type { Fields } from '../fields/fields.js';
import type { ShardWriter } from '../indices/shard-writer.js';
import type { Call } from '../protocol/command.js';
import { refusal, shown } from '../protocol/refusal.js';
import type { BatchContext, RecordFormat } from './converter.js';
import type { JsonForm } from './json-record.js';
import { recordBatches, type Framing, type RecordBatch } from './record-batches.js';
import { csvScanner, listScanner, scanLines } from './scanners.js';

const CONVERTER = fileURLToPath(new URL('./converter.js', import.meta.url));
const OPEN_BRACKET = 0x5b;
const MAX_OPENING_BYTES = 4096;
const LIST_OPENING = /^\s*\{\s*"indexName"\s*:\s*"([^"\\]*)"\s*,\s*"documents"\s*:\s*\[$/;

/** The answer to a write. */
export interface Loaded {
  readonly indexGen: number;
  readonly indexedDocumentCount?: number;
  readonly indexedDocumentBlockCount?: number;
  /** Only from a load that goes on past a bad record. */
  readonly errors?: readonly { index: number; exception: string }[];
}

type Source = Pick<Call, 'host' | 'name' | 'body' | 'lease'>;

async function load(
  { host, name }: Source,
  writer: ShardWriter,
  format: RecordFormat,
  batches: AsyncIterable<RecordBatch> | Iterable<RecordBatch>,
  goesOn = false,
): Promise<Loaded> {
  const { maxDepth, maxRejections } = host.settings;
  const result: BulkResult = { accepted: 0, rejected: [] };
  const hasFailed = () => result.rejected.length > (goesOn ? maxRejections : 0);
  async function* chunks(): AsyncGenerator<RecordChunk<BatchContext>> {
    for await (const { bytes, ends, offset, index } of batches) {
      if (hasFailed()) return;
      const context = { format, command: name, maxDepth, goesOn, ends, offset };
      yield { converter: CONVERTER, bytes, firstLine: index, lineCount: ends.length, context };
    }
  }
  const failure = () => {
    const tooMany = goesOn ? `over ${maxRejections} documents are bad (--max-rejections); the first is ` : '';
    return new ApiError('invalid-document', tooMany + result.rejected[0]!.detail);
  };
  const indexGen = await writer.addRecords(chunks(), result).catch((error: unknown) => {
    // A bad record comes before whatever then went wrong with the stream, and may be its cause.
    throw hasFailed() ? failure() : error;
  });
  if (hasFailed()) throw failure();
  const errors = result.rejected.map(({ line, detail }) => ({ index: line, exception: detail }));
  const counted =
    'form' in format && format.form.startsWith('block') ? 'indexedDocumentBlockCount' : 'indexedDocumentCount';
  return { indexGen, [counted]: result.accepted, ...(errors.length > 0 && { errors }) };
}

const batchesOf = ({ body, host, lease }: Source, framing: Framing) =>
  recordBatches(body, framing, host.settings.maxRecordBytes, lease);

/** The document or block of an ordinary request. */
export function loadOne(source: Source, indexName: string, form: JsonForm, record: object): Promise<Loaded> {
  const { writer, fields } = source.host.indices.get(indexName);
  const bytes = new TextEncoder().encode(exactJson(record));
  const batch = { bytes, ends: [bytes.length], offset: 0, index: 0 };
  return load(source, writer, { layout: 'single', form, fields: fields.all }, [batch]);
}

export function loadLines(source: Source, indexName: string): Promise<Loaded> {
  const { writer, fields } = source.host.indices.get(indexName);
  const batches = batchesOf(source, { scanner: scanLines, isRecord: (rest) => rest.length > 0 });
  return load(source, writer, { layout: 'lines', form: 'fields', fields: fields.all }, batches);
}

/** A body of the form `{"indexName": …, "documents": […]}`. */
export async function loadList(source: Source, form: JsonForm, { goesOn = false } = {}): Promise<Loaded> {
  const opening = await source.body.through(OPEN_BRACKET, MAX_OPENING_BYTES, 'the opening').catch((error: ApiError) => {
    if (error.code !== 'too-large' && error.code !== 'invalid-request') throw error;
    return '';
  });
  const indexName = LIST_OPENING.exec(opening.toString())?.[1];
  if (indexName === undefined) {
    throw refusal(source.name, 'the first key of the body must be "indexName", and the second the list "documents"');
  }
  const { writer, fields } = source.host.indices.get(indexName);
  function isRecord(rest: Buffer): boolean {
    if (/^\s*\]\s*\}\s*$/.test(rest.toString())) return false;
    throw refusal(
      `${source.name} > documents`,
      `expected a document, or "]}" and no more, but got ${shown(rest.toString().trim())}`,
    );
  }
  const batches = batchesOf(source, { scanner: listScanner(), isRecord });
  return load(source, writer, { layout: 'list', form, fields: fields.all }, batches, goesOn);
}

function columnsOf(header: string, delimiter: string, fields: Fields, path: string): Field[] {
  if (header.includes('\r')) throw refusal(path, 'lines must end in \\n or \\r\\n, not in \\r alone');
  const other = /[,;\t|]/.exec(header)?.[0];
  if (other !== undefined && !header.includes(delimiter)) {
    const remedy = 'choose a comma or a tab with delimChar';
    throw refusal(
      path,
      `it has ${shown(other)} between its names, and the delimiter is ${shown(delimiter)}; ${remedy}`,
    );
  }
  const columns = header.split(delimiter).map((cell) => fields.get(cell.trim().replace(/^"(.*)"$/, '$1'), path));
  const seen = new Set<Field>();
  for (const field of columns) {
    if (field.type === 'virtual') throw refusal(path, `field "${field.name}" is virtual, and takes no value`);
    if (seen.has(field)) throw refusal(path, `field "${field.name}" is named twice`);
    seen.add(field);
  }
  return columns;
}

/** A header and rows. */
export async function loadCsv(source: Source, indexName: string, delimiter: string): Promise<Loaded> {
  if (delimiter !== ',' && delimiter !== '\t') {
    throw refusal(`${source.name} > delimChar`, `the delimiter must be a comma or a tab, not ${shown(delimiter)}`);
  }
  const { writer, fields } = source.host.indices.get(indexName);
  const header = await source.body.line(Math.min(source.host.settings.maxRequestBytes, 256 << 10), 'the CSV header');
  const columns = columnsOf(header, delimiter, fields, `${source.name} > header`);
  function isRecord(rest: Buffer, offset: number): boolean {
    if (rest.length === 0) return false;
    const cause = rest.includes('\n') ? ', as a quote is never closed' : '';
    throw new ApiError('invalid-document', `doc at offset ${offset}: it is missing the trailing newline${cause}`);
  }
  const code = delimiter.charCodeAt(0);
  const batches = batchesOf(source, { scanner: csvScanner(code), isRecord });
  return load(source, writer, { layout: 'csv', columns, delimiter: code }, batches);
}
