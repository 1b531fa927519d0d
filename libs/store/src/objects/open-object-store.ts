import { fileURLToPath } from 'node:url';
import { messageOf, StoreError } from '../errors.js';
import { FolderStore } from './folder-store.js';
import type { ObjectStore } from './object-store.js';

export function openObjectStore(url: string): ObjectStore {
  if (!url.startsWith('file:')) {
    throw new StoreError('unavailable', `The store ${url} cannot be used: this version takes only file:// URLs.`);
  }
  try {
    return new FolderStore(fileURLToPath(url));
  } catch (error) {
    throw new StoreError('unavailable', `The store ${url} cannot be used: ${messageOf(error)}.`, { cause: error });
  }
}
