import type { IncomingMessage } from 'node:http';
import { Busboy } from '@fastify/busboy';
import { ApiError } from '@skerry/api';
import { contentTypeOf, readBytes, receivedBody } from '@skerry/service';
import { sniffEncoding } from '@skerry/service/startup';
import iconv from 'iconv-lite';
import type { RunRequest } from './index-config.js';

const MAX_PARTS = 16;

/** Each part's bytes, whether it is a file or a plain field. Of two with one name the first counts. */
function partsOf(body: Buffer, type: string): Promise<Map<string, Buffer[]>> {
  return new Promise((resolve, reject) => {
    const parts = new Map<string, Buffer[]>();
    new Busboy({ headers: { 'content-type': type }, isPartAFile: () => true, limits: { parts: MAX_PARTS } })
      .on('file', (name, stream) => {
        const chunks: Buffer[] = [];
        if (!parts.has(name)) parts.set(name, chunks);
        stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
      })
      .on('partsLimit', () => reject(new Error(`It has over ${MAX_PARTS} parts`)))
      .on('error', reject)
      .on('finish', () => resolve(parts))
      .end(body);
  });
}

export async function readRunRequest(request: IncomingMessage, maxBytes: number): Promise<RunRequest> {
  const example = 'as in: curl --form config=@indexer.yml';
  if (contentTypeOf(request)?.essence !== 'multipart/form-data') {
    throw new ApiError('unsupported-media-type', `The body must be multipart/form-data, ${example}`);
  }
  const body = await readBytes(receivedBody(request), maxBytes);
  const parts = await partsOf(body, request.headers['content-type']!).catch((error: Error) => {
    throw new ApiError('invalid-request', `The body is not a whole multipart form. ${error.message}.`);
  });
  const [config, values] = ['config', 'values']
    .map((name) => parts.get(name))
    .map((part) => part && Buffer.concat(part));
  if (!config) throw new ApiError('invalid-request', `The form needs a part named "config", ${example}`);
  return { config, values: values && iconv.decode(values, sniffEncoding(values) ?? 'utf-8') };
}
