// A suggester's file: lines of weight, text, payload and contexts, with U+001F between them.
import { isUtf8 } from 'node:buffer';
import { open, stat } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { SNIFFED_BYTES, sniffEncoding, transcode } from '@skerry/service/bare';
import { reasonOf } from '@skerry/service/startup';
import { parseLong } from '../../java-long.js';
import { recordBatches } from '../documents/record-batches.js';
import { scanLines } from '../documents/scanners.js';
import { SEPARATOR } from '../fields/field.js';
import { ByteReader } from '../protocol/byte-reader.js';
import type { Call } from '../protocol/command.js';
import { refusal, shown } from '../protocol/refusal.js';
import type { Entry } from './suggester-kinds.js';

const BATCH_ENTRIES = 1000;

function entryOf(line: string, hasContexts: boolean): Entry | string {
  const [digits = '', text = '', payload, ...contexts] = line.split(SEPARATOR);
  if (payload === undefined) return 'expected a weight, a text and a payload, with U+001F between them';
  const weight = parseLong(digits);
  if (weight === undefined) return `the weight ${shown(digits)} is not a 64-bit integer`;
  if (text === '') return 'the text is empty';
  if (contexts.length > 0 && !hasContexts) return 'it has contexts, which need hasContexts and an InfixSuggester';
  return {
    text,
    weight,
    payload: payload || undefined,
    contexts: contexts.filter((context) => context !== ''),
  };
}

export async function* fileEntries(
  { host, lease, signal }: Call,
  given: string,
  hasContexts: boolean,
  path: string,
): AsyncGenerator<Entry[]> {
  const { maxFileBytes, maxRecordBytes } = host.settings;
  const real = await host.confine(given);
  const unreadable = (error: unknown): never => {
    throw refusal(path, `cannot read ${shown(given)}: ${reasonOf(error)}`);
  };
  // Opening a pipe would wait for ever, so this looks first.
  const found = await stat(real).catch(unreadable);
  if (!found.isFile()) throw refusal(path, `${shown(given)} is not a file`);
  if (found.size > maxFileBytes) throw refusal(path, `the file is over ${maxFileBytes} bytes (--max-file-bytes)`);

  await using file = await open(real).catch(unreadable);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(SNIFFED_BYTES), 0, SNIFFED_BYTES, 0);
  const encoding = sniffEncoding(buffer.subarray(0, bytesRead)) ?? 'utf-8';
  const stream = file.createReadStream({ start: 0, autoClose: false });
  const input = new ByteReader(encoding === 'utf-8' ? stream : transcode(stream, encoding));
  const framing = { scanner: scanLines, isRecord: (rest: Buffer) => rest.length > 0 };
  let number = 0;
  try {
    for await (const { bytes, ends } of recordBatches(input, framing, maxRecordBytes, lease)) {
      const entries: Entry[] = [];
      for (const [index, end] of ends.entries()) {
        const record = Buffer.from(bytes.subarray(ends[index - 1] ?? 0, end));
        if (!isUtf8(record)) throw refusal(path, `line ${number + 1} is not valid UTF-8`);
        for (const line of record
          .toString()
          .replace(/^\uFEFF|\r?\n$/g, '')
          .split('\r')) {
          number++;
          if (line.trim() === '' || line.startsWith('#')) continue;
          const entry = entryOf(line, hasContexts);
          if (typeof entry === 'string') throw refusal(path, `line ${number} is malformed: ${entry}`);
          if (entries.push(entry) < BATCH_ENTRIES) continue;
          yield entries.splice(0);
          await setImmediate();
          signal.throwIfAborted();
        }
      }
      yield entries;
    }
  } finally {
    stream.destroy();
  }
}
