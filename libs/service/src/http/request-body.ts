import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { pipeline, Readable } from 'node:stream';
import { MIMEType } from 'node:util';
import { createGunzip } from 'node:zlib';
import { ApiError, parseJson } from '@skerry/api';
import iconv from 'iconv-lite';
import { keptOfStream, shareOfStream, UNCOUNTED_BYTES } from '../load.js';
import { SNIFFED_BYTES, sniffEncoding } from '../text-encoding.js';
import { allowStreaming, connectionOf } from './http-connection.js';

type Chunks = AsyncIterable<Buffer>;

const GZIP_MAGIC = Buffer.of(0x1f, 0x8b);
const UTF8_MARK = Buffer.of(0xef, 0xbb, 0xbf);
const OPENING_BRACE = 0x7b;
const OTHER_CHARSET = /charset=(?!utf-8$)/i;

/** The stream's first bytes, and then the whole stream. */
async function peek(chunks: Chunks): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < SNIFFED_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    head = head.length === 0 ? next.value : Buffer.concat([head, next.value]);
  }
  async function* all(): Chunks {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return [head, all()];
}

function cutOff(error: unknown): ApiError {
  return error instanceof ApiError
    ? error
    : new ApiError('invalid-request', 'The connection closed before the body ended.');
}

/** Giving up on the body must not destroy the socket, which still has to carry the answer. */
async function* received(request: IncomingMessage): Chunks {
  try {
    yield* request.iterator({ destroyOnReturn: false });
  } catch (error) {
    throw cutOff(error);
  }
}

/** Counts a body towards `--max-buffer-bytes`. `kept` says how much of what has come so far its reader keeps. */
function counter(request: IncomingMessage, kept: (length: number) => number): (chunk: Buffer) => Buffer {
  let length = 0;
  return (chunk) => {
    length += chunk.length;
    const bytes = kept(length);
    if (bytes > UNCOUNTED_BYTES) connectionOf(request)?.holdBody(bytes, shareOfStream(length));
    return chunk;
  };
}

/** A request's body as it was sent, which may be a long upload. */
export async function* receivedBody(request: IncomingMessage): Chunks {
  allowStreaming(request);
  const count = counter(request, keptOfStream);
  for await (const chunk of received(request)) yield count(chunk);
}

async function* gunzip(chunks: Chunks): Chunks {
  try {
    // A failure of either stream comes out of the iteration, so the callback has nothing to do.
    yield* pipeline(Readable.from(chunks, { objectMode: false }), createGunzip({ chunkSize: 64 * 1024 }), () => {});
  } catch (error) {
    if (error instanceof ApiError) throw error;
    throw new ApiError('invalid-request', `The body is not valid gzip: ${(error as Error).message}.`);
  }
}

/** From any encoding to UTF-8. */
export async function* transcode(chunks: Chunks, encoding: string): Chunks {
  if (!iconv.encodingExists(encoding))
    throw new ApiError('unsupported-media-type', `Unknown charset "${String(encoding)}".`);
  const decoder = iconv.getDecoder(encoding);
  let held = '';
  for await (const chunk of chunks) {
    const text = held + decoder.write(chunk);
    // Half of a surrogate pair has no UTF-8 form, so it waits for the other half.
    const end = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.length - 1 : text.length;
    held = text.slice(end);
    yield Buffer.from(text.slice(0, end));
  }
  yield Buffer.from(held + (decoder.end() ?? ''));
}

/** The request's `Content-Type`, if it has one that parses. */
export function contentTypeOf(request: IncomingMessage): MIMEType | undefined {
  try {
    return new MIMEType(request.headers['content-type'] ?? '');
  } catch {
    return undefined;
  }
}

/**
 * A request's body as UTF-8 with no byte-order mark, however it was compressed and encoded. What the bytes show beats
 * what the headers say. Bytes that claim to be UTF-8 pass unchecked, so that a bad one spoils only its own record.
 * A reader that streams gives `kept`. Any other body has to arrive whole within `--client-timeout-ms`.
 */
export async function* utf8Body(request: IncomingMessage, kept?: (length: number) => number): Chunks {
  if (kept) allowStreaming(request);
  const compression = request.headers['content-encoding'] ?? 'identity';
  if (!/^(identity|(x-)?gzip)$/i.test(compression)) {
    throw new ApiError('unsupported-media-type', `Content-Encoding "${compression}" is not supported. Use gzip.`);
  }
  yield* toUtf8(received(request), request, kept ?? keptOfStream);
}

async function* toUtf8(body: Chunks, request: IncomingMessage, kept: (length: number) => number): Chunks {
  const count = counter(request, kept);
  let [head, chunks] = await peek(body);
  if (GZIP_MAGIC.equals(head.subarray(0, GZIP_MAGIC.length))) [head, chunks] = await peek(gunzip(chunks));

  const encoding = sniffEncoding(head) ?? contentTypeOf(request)?.params.get('charset') ?? 'utf-8';
  if (!/^(utf-?8|(us-)?ascii)$/i.test(encoding)) {
    for await (const chunk of transcode(chunks, encoding)) yield count(chunk);
    return;
  }
  const hasMark = UTF8_MARK.equals(head.subarray(0, UTF8_MARK.length));
  for await (const chunk of chunks) yield count(hasMark && chunk === head ? chunk.subarray(UTF8_MARK.length) : chunk);
}

/** All of a small body. */
export async function readBytes(body: Chunks, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of body) {
    length += chunk.length;
    if (length > maxBytes) throw new ApiError('too-large', `The body is over ${maxBytes} bytes (--max-request-bytes).`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks, length);
}

/** By events, since the streams that `utf8Body` needs cost a search a quarter of its time. */
function receiveSmall(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    request
      .on('data', (chunk: Buffer) => chunks.push(chunk))
      .on('end', () => resolve(Buffer.concat(chunks)))
      .on('error', (error) => reject(cutOff(error)));
  });
}

async function readUtf8(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const { 'content-length': length, 'content-encoding': compression, 'content-type': type = '' } = request.headers;
  const isSmall = Number(length) <= Math.min(maxBytes, UNCOUNTED_BYTES);
  if (!isSmall || compression !== undefined || request.destroyed) return readBytes(utf8Body(request), maxBytes);
  const bytes = await receiveSmall(request);
  if (bytes[0] === OPENING_BRACE && !sniffEncoding(bytes) && !OTHER_CHARSET.test(type)) return bytes;
  return readBytes(toUtf8(Readable.from([bytes]), request, keptOfStream), maxBytes);
}

/** Reads a small JSON body, whatever its `Content-Type`, since `curl -d` names a wrong one. No body reads as `{}`. */
export async function readJson(request: IncomingMessage, maxBytes: number): Promise<unknown> {
  const bytes = await readUtf8(request, maxBytes);
  if (!isUtf8(bytes)) throw new ApiError('invalid-json', 'The body is not UTF-8. Name its charset in Content-Type.');
  return parseJson(bytes.toString(), 'The body');
}
