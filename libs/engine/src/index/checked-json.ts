// A small file is one line, then JSON. The line is a magic word, the format version, and the CRC-32 of the JSON in
// hexadecimal:
//
//   skerry-commit 1 9ae0daaf
//   {"generation":3,…}
import { crc32 } from 'node:zlib';
import { EngineError } from '../errors.js';

type Kind = 'commit' | 'snapshots';

const FORMAT_VERSION = 1;
const HEADER = /^skerry-(\w+) (\d+) (\S+)\n/;

const checksum = (json: string): string => crc32(json).toString(16).padStart(8, '0');

export function encodeChecked(kind: Kind, value: object): Uint8Array {
  const json = JSON.stringify(value);
  return Buffer.from(`skerry-${kind} ${FORMAT_VERSION} ${checksum(json)}\n${json}`);
}

/** `name` says in an error which file was damaged. */
export function decodeChecked(kind: Kind, bytes: Uint8Array, name: string): unknown {
  const text = Buffer.from(bytes).toString();
  const header = HEADER.exec(text);
  if (header?.[1] !== kind) throw new EngineError('corrupt-index', `The file ${name} does not start as it should.`);
  if (Number(header[2]) !== FORMAT_VERSION) {
    const message = `The file ${name} has format version ${header[2]}. This release reads version ${FORMAT_VERSION}.`;
    throw new EngineError('unsupported-format', message);
  }
  const json = text.slice(header[0].length);
  if (checksum(json) !== header[3]) throw new EngineError('corrupt-index', `The file ${name} fails its checksum.`);
  return JSON.parse(json);
}
