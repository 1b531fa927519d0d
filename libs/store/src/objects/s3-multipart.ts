import type { FileHandle } from 'node:fs/promises';
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  ListMultipartUploadsCommand,
  UploadPartCommand,
  type CompletedPart,
  type S3Client,
} from '@aws-sdk/client-s3';
import { hasName } from './s3-client.js';

/** A file of up to one part is a single put. */
export const PART_BYTES = 8 * 1024 * 1024;
const MAX_PARTS = 10_000;
const PARTS_AT_ONCE = 4;

/** Parts are read into memory, because the SDK cannot send a stream a second time. */
export async function uploadInParts(
  client: S3Client,
  object: { Bucket: string; Key: string },
  file: FileHandle,
  size: number,
): Promise<void> {
  const partBytes = Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS));
  const { UploadId } = await client.send(new CreateMultipartUploadCommand(object));
  const upload = { ...object, UploadId };
  const Parts: CompletedPart[] = [];
  const places = Array.from({ length: Math.ceil(size / partBytes) }).keys();
  let hasFailed = false;

  const sendRemaining = async (): Promise<void> => {
    for (const place of places) {
      if (hasFailed) return;
      const Body = await readRange(file, place * partBytes, Math.min(partBytes, size - place * partBytes));
      const { ETag } = await client.send(new UploadPartCommand({ ...upload, PartNumber: place + 1, Body }));
      Parts[place] = { ETag, PartNumber: place + 1 };
    }
  };
  const senders = Array.from({ length: PARTS_AT_ONCE }, sendRemaining);
  try {
    await Promise.all(senders);
    await client.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } }));
  } catch (error) {
    hasFailed = true;
    // A part that arrives after the abort would be kept. If the abort fails too, garbage collection does it.
    await Promise.allSettled(senders);
    await client.send(new AbortMultipartUploadCommand(upload)).catch(() => undefined);
    throw error;
  }
}

/** The parts of an upload whose process was killed are in no listing of objects, and are paid for until aborted. */
export async function abortUploads(
  client: S3Client,
  { Bucket, Prefix }: { Bucket: string; Prefix: string },
  isAbandoned: (key: string) => boolean,
): Promise<void> {
  for (let marker = {}; ;) {
    const page = await client.send(new ListMultipartUploadsCommand({ Bucket, Prefix, ...marker }));
    for (const { Key, UploadId } of page.Uploads ?? []) {
      if (Key === undefined || !isAbandoned(Key)) continue;
      await client.send(new AbortMultipartUploadCommand({ Bucket, Key, UploadId })).catch((error: unknown) => {
        if (!hasName(error, 'NoSuchUpload')) throw error;
      });
    }
    if (!page.IsTruncated) return;
    marker = { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker };
  }
}

async function readRange(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  for (let filled = 0; filled < length;) {
    const { bytesRead } = await file.read(bytes, filled, length - filled, position + filled);
    if (bytesRead === 0) throw new Error('The file became shorter while it was uploaded.');
    filled += bytesRead;
  }
  return bytes;
}
