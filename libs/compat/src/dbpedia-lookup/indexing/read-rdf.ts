import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { PassThrough, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { ApiError } from '@skerry/api';
import { reasonOf, sniffEncoding } from '@skerry/service/startup';
import iconv from 'iconv-lite';
import unbzip2 from 'unbzip2-stream';
import type { RdfFile } from './rdf-files.js';

const UTF8_MARK_BYTES = 3;

/** By its first bytes and not its name, since a download may or may not have been unpacked on the way. */
async function unpackerOf(path: string): Promise<NodeJS.ReadWriteStream> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(4), 0, 4, 0).finally(() => file.close());
  if (buffer[0] === 0x1f && buffer[1] === 0x8b) return createGunzip();
  return /^BZh[1-9]/.test(buffer.toString('latin1')) ? unbzip2() : new PassThrough();
}

async function unpack({ path, name }: RdfFile, maxBytes: number): Promise<Buffer[]> {
  const chunks: Buffer[] = [];
  let length = 0;
  const unpacker = await unpackerOf(path);
  const input = createReadStream(path);
  await new Promise<void>((resolve, reject) => {
    // A listener, and no more streams: the bzip2 one does not wait for its reader, and would fill a queue unseen.
    pipeline(input, unpacker, (error) => error && reject(error));
    unpacker.on('end', resolve).on('data', (chunk: Buffer) => {
      length += chunk.length;
      if (length <= maxBytes) return void chunks.push(chunk);
      reject(new ApiError('too-large', `${JSON.stringify(name)} holds over ${maxBytes} bytes (--max-file-bytes).`));
      input.destroy();
    });
  });
  return chunks;
}

/** A file's text as UTF-8 with no byte-order mark, however it was packed and whichever Unicode encoding it has. */
export async function readRdf(file: RdfFile, maxBytes: number): Promise<Buffer[]> {
  const chunks = await unpack(file, maxBytes).catch((error: unknown) => {
    if (error instanceof ApiError) throw error;
    // The numbers of zlib's errors are not the system's.
    const reason = 'syscall' in (error as Error) ? reasonOf(error) : (error as Error).message;
    throw new ApiError('invalid-request', `Cannot read ${JSON.stringify(file.name)} (${reason}).`);
  });
  const [head = Buffer.alloc(0)] = chunks;
  const encoding = sniffEncoding(head);
  if (encoding === undefined) return chunks;
  if (encoding === 'utf-8') return chunks.with(0, head.subarray(UTF8_MARK_BYTES));
  return [Buffer.from(iconv.decode(Buffer.concat(chunks), encoding))];
}
