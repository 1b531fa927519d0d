// A commit file is one line, then the commit as JSON. The line is the magic word, the format version,
// and the CRC-32 of the JSON in hexadecimal:
//
//   skerry-commit 1 9ae0daaf
//   {"generation":3,"nextVersion":120,"schema":{…},"userData":{},"segments":[{"name":"5f…","deleted":2}]}
import { crc32 } from 'node:zlib';
import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import type { SchemaDefinition } from '../schema/schema.js';
import { commitFileName, deletionsFileName, segmentFileName } from './file-names.js';

export type UserData = Readonly<Record<string, string>>;

export interface Commit {
  /** Counts the commits, from 1. */
  readonly generation: number;
  /** Above the version of every document. */
  readonly nextVersion: number;
  readonly schema: SchemaDefinition;
  readonly userData: UserData;
  readonly segments: readonly { readonly name: string; readonly deleted: number }[];
}

const FORMAT_VERSION = 1;
const HEADER = /^skerry-commit (\d+) (\S+)\n/;

const checksum = (json: string): string => crc32(json).toString(16).padStart(8, '0');

export function copyUserData(userData: UserData): UserData {
  for (const [key, value] of Object.entries(userData)) {
    if (typeof value === 'string') continue;
    throw new EngineError(
      'invalid-argument',
      `The user data ${showValue(key)} must be a string, not ${showValue(value)}.`,
    );
  }
  return { ...userData };
}

export function encodeCommit(commit: Commit): Uint8Array {
  const json = JSON.stringify(commit);
  return Buffer.from(`skerry-commit ${FORMAT_VERSION} ${checksum(json)}\n${json}`);
}

export function decodeCommit(bytes: Uint8Array, name: string): Commit {
  const text = Buffer.from(bytes).toString();
  const header = HEADER.exec(text);
  if (!header) throw new EngineError('corrupt-index', `The file ${name} does not start as a commit does.`);
  if (Number(header[1]) !== FORMAT_VERSION) {
    const message = `The file ${name} has format version ${header[1]}. This release reads version ${FORMAT_VERSION}.`;
    throw new EngineError('unsupported-format', message);
  }
  const json = text.slice(header[0].length);
  if (checksum(json) !== header[2]) throw new EngineError('corrupt-index', `The file ${name} fails its checksum.`);
  return JSON.parse(json) as Commit;
}

/** Every file that the commit needs, its own included. */
export function filesOf({ generation, segments }: Commit): string[] {
  return [
    commitFileName(generation),
    ...segments.map(({ name }) => segmentFileName(name)),
    ...segments.filter(({ deleted }) => deleted > 0).map(({ name, deleted }) => deletionsFileName(name, deleted)),
  ];
}
