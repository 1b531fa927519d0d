import { fileURLToPath } from 'node:url';
import { messageOf, StoreError } from '../errors.js';
import { FolderStore } from './folder-store.js';
import type { ObjectStore } from './object-store.js';

/** The AWS SDK is slow to load, so it is loaded only for a store that needs it. */
export async function openObjectStore(url: string, { mustExist = false } = {}): Promise<ObjectStore> {
  if (/^s3:/i.test(url)) {
    const { S3Store } = await import('./s3-store.js');
    const { s3OptionsFrom } = await import('./s3-client.js');
    return S3Store.open(url, s3OptionsFrom(process.env), { mustExist });
  }
  const subject = `The store ${url.replace(/\/\/.*@/, '//')} cannot be used`;
  if (!/^file:/i.test(url)) {
    throw new StoreError('unavailable', `${subject}: give s3://bucket/prefix or file:///folder.`);
  }
  try {
    return new FolderStore(fileURLToPath(url));
  } catch (error) {
    throw new StoreError('unavailable', `${subject}: ${messageOf(error)}.`, { cause: error });
  }
}
