// The server's own files. Each is a JSON object with the version of its format.
import { open, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ApiError } from '@skerry/api';
import { isObject } from '../protocol/json.js';

const FORMAT = 1;

export const isMissing = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === 'ENOENT';

/** For what this server wrote, to a file or to a replica. `subject` names it in an error. */
export function checkFormat(value: unknown, subject: string): void {
  if (!isObject(value) || typeof value.format !== 'number')
    throw new ApiError('corrupt-index', `${subject} is damaged`);
  if (value.format === FORMAT) return;
  throw new ApiError(
    'unsupported-format',
    `${subject} has format ${value.format}, and this release of skerry reads format ${FORMAT}`,
  );
}

export const withFormat = (value: object): string => JSON.stringify({ format: FORMAT, ...value });

export async function readJsonFile<T>(path: string): Promise<T> {
  const text = await readFile(path, 'utf8');
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // It is then reported as damaged.
  }
  checkFormat(value, `the file ${path}`);
  // Left in, it would be written again with the value, by a release that has a newer format.
  delete (value as { format?: number }).format;
  return value as T;
}

/** Atomic and durable. */
export async function writeJsonFile(path: string, value: object): Promise<void> {
  await writeFile(`${path}.pending`, withFormat(value), { flush: true });
  await rename(`${path}.pending`, path);
  // Windows cannot open a folder to sync it.
  if (process.platform === 'win32') return;
  await using folder = await open(dirname(path), 'r');
  await folder.sync();
}
