import { crc32 } from 'node:zlib';
import { isStoreError, StoreError } from '../errors.js';

/*
 * Every stored object but segments and deletion bitmaps, which the engine frames, has this layout (little-endian):
 *
 *    0  "SKRY"          4  format version, u16     6  kind, u16        8  the writer's token, 16 bytes
 *   24  items, u32     28  weight, u32            32  length of the JSON, u32
 *   36  CRC-32 of the body, u32                   40  CRC-32 of the bytes before it, u32
 *   44  the body: JSON, then any payload
 *
 * The label, which is all before the body, can be fetched and checked by itself.
 */
export const LABEL_BYTES = 44;
const MAGIC = 'SKRY';
const FORMAT = 1;
const KINDS = { catalog: 1, batch: 2, manifest: 3, blob: 4, tombstone: 5 };

export type ObjectKind = keyof typeof KINDS;

export interface Label {
  /** Lets a writer recognise its own object after a put whose answer was lost. */
  readonly token: string;
  /** For a batch: how many operations it holds. */
  readonly items: number;
  /** For a batch: how many bytes must be read to index it. */
  readonly weight: number;
}

export function seal(
  kind: ObjectKind,
  { token, items = 0, weight = 0 }: Partial<Label> & Pick<Label, 'token'>,
  value: unknown,
  payload: readonly Uint8Array[] = [],
): Uint8Array[] {
  const json = Buffer.from(JSON.stringify(value));
  const label = Buffer.alloc(LABEL_BYTES);
  label.write(MAGIC, 0);
  label.writeUInt16LE(FORMAT, 4);
  label.writeUInt16LE(KINDS[kind], 6);
  label.write(token, 8, 'hex');
  label.writeUInt32LE(items, 24);
  label.writeUInt32LE(Math.min(weight, 2 ** 32 - 1), 28);
  label.writeUInt32LE(json.length, 32);
  // zlib restarts the checksum when it is handed an empty buffer.
  const parts = payload.filter((part) => part.length > 0);
  const checksum = parts.reduce((sum, part) => crc32(part, sum), crc32(json));
  label.writeUInt32LE(checksum, 36);
  label.writeUInt32LE(crc32(label.subarray(0, 40)), 40);
  return [Buffer.concat([label, json]), ...parts];
}

export function readLabel(bytes: Uint8Array, key: string): Label {
  const label = asBuffer(bytes);
  if (label.length < LABEL_BYTES || label.toString('latin1', 0, 4) !== MAGIC) {
    throw corrupt(key, 'it does not begin as skerry writes it');
  }
  // Before the checksum, which another format may keep elsewhere.
  const format = label.readUInt16LE(4);
  if (format > FORMAT && !hasDamagedFormat(label)) {
    const versions = `has format ${format}, and this skerry reads up to format ${FORMAT}`;
    throw new StoreError('unsupported-format', `The stored object ${key} ${versions}. Upgrade skerry.`);
  }
  if (crc32(label.subarray(0, 40)) !== label.readUInt32LE(40)) throw corrupt(key, 'its label fails its checksum');
  return { token: label.toString('hex', 8, 24), items: label.readUInt32LE(24), weight: label.readUInt32LE(28) };
}

/** Whether the label would be sound with this release's format in it, and so is no later release's. */
function hasDamagedFormat(label: Buffer): boolean {
  const mended = Buffer.from(label.subarray(0, 40));
  mended.writeUInt16LE(FORMAT, 4);
  return crc32(mended) === label.readUInt32LE(40);
}

export function unseal<T>(kind: ObjectKind, bytes: Uint8Array, key: string): { value: T; payload: Uint8Array } {
  readLabel(bytes, key);
  const object = asBuffer(bytes);
  if (object.readUInt16LE(6) !== KINDS[kind]) throw corrupt(key, `it is not a ${kind}`);
  if (crc32(object.subarray(LABEL_BYTES)) !== object.readUInt32LE(36)) throw corrupt(key, 'it fails its checksum');
  const jsonEnd = LABEL_BYTES + object.readUInt32LE(32);
  try {
    return { value: JSON.parse(object.toString('utf8', LABEL_BYTES, jsonEnd)) as T, payload: bytes.subarray(jsonEnd) };
  } catch {
    throw corrupt(key, 'its contents are not JSON');
  }
}

export function corrupt(key: string, why: string): StoreError {
  return new StoreError('corrupt-object', `The stored object ${key} is damaged: ${why}.`);
}

/** For `catch`, where a damaged object is to be gone around. */
export function unlessCorrupt(error: unknown): undefined {
  if (!isStoreError(error, 'corrupt-object')) throw error;
  return undefined;
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
