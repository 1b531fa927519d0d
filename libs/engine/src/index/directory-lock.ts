import { closeSync, openSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { EngineError } from '../errors.js';

export interface DirectoryLock {
  release(): Promise<void>;
}

const LOCK_FILE = 'write.lock';

/**
 * Takes the operating system's lock on a file in the directory, which is created if it is missing. The lock ends
 * with the process, however that ends. The file stays: removing it would let two holders lock two files of one name.
 */
export async function lockDirectory(path: string): Promise<DirectoryLock> {
  // Loaded late, so that a program that only reads needs no native code.
  const { tryLock } = await import('fs-native-extensions');
  await mkdir(path, { recursive: true });
  const descriptor = openSync(join(path, LOCK_FILE), 'a');
  try {
    if (!tryLock(descriptor))
      throw new EngineError('index-locked', `The directory ${path} is in use by another writer.`);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }

  let isHeld = true;
  return {
    release() {
      if (isHeld) closeSync(descriptor);
      isHeld = false;
      return Promise.resolve();
    },
  };
}
