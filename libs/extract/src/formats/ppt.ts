// PowerPoint 97 to 2003, as [MS-PPT] lays it out: a tree of records, to which each save may append.
import type { CompoundFile } from '../containers/compound-file.js';
import { passwordRefusal, Refusal } from '../extraction.js';
import { joinLines } from '../text/text-builder.js';

const TYPE = {
  document: 0x03e8,
  slide: 0x03ee,
  notes: 0x03f0,
  wideText: 0x0fa0,
  narrowText: 0x0fa8,
  string: 0x0fba,
  headersAndFooters: 0x0fd9,
  slideList: 0x0ff0,
  userEdit: 0x0ff5,
  tagData: 0x138b,
  comment: 0x2ee0,
};
const HEADER_BYTES = 8;
const CONTAINER_VERSION = 0xf;
const MASTER_LIST_INSTANCE = 1;
const ENCRYPTED_TOKEN = 0xf3d1c4df;
const MAX_DEPTH = 32;

interface PptRecord {
  type: number;
  instance: number;
  isContainer: boolean;
  body: Buffer;
}

export function readPpt(file: CompoundFile): string {
  const user = file.stream('Current User');
  if (file.has('PP97_DUALSTORAGE') || user.length < 20 || user.readUInt16LE(0) !== 0) {
    throw new Refusal('unsupported', 'This is a PowerPoint 95 file. Save it in a newer format.');
  }
  if (user.readUInt32LE(12) === ENCRYPTED_TOKEN || file.has('EncryptedSummary')) throw passwordRefusal();

  const stream = file.stream('PowerPoint Document');
  const shown = liveOffsets(stream, user.readUInt32LE(16))
    .map((offset) => recordAt(stream, offset))
    .filter((record) => [TYPE.document, TYPE.slide].includes(record.type) || isNotesPage(record));
  // An asterisk alone holds the place of a slide number or a date.
  return joinLines(shown.flatMap((record) => [...textsIn(record, 0)]).filter((text) => text !== '*'));
}

/** Where the latest version of each object starts. Older ones stay in the stream, with text that has been deleted. */
function liveOffsets(stream: Buffer, lastEdit: number): number[] {
  const offsets = new Map<number, number>();
  const visited = new Set([0]);
  for (let at = lastEdit; !visited.has(at);) {
    visited.add(at);
    const edit = recordAt(stream, at);
    if (edit.type !== TYPE.userEdit) throw new Error('its list of saves is broken');
    const directory = recordAt(stream, edit.body.readUInt32LE(12)).body;
    for (let entry = 0; entry < directory.length;) {
      const head = directory.readUInt32LE(entry);
      const [firstId, count] = [head & 0xfffff, head >>> 20];
      entry += 4;
      for (let id = firstId; id < firstId + count; id++, entry += 4) {
        if (!offsets.has(id)) offsets.set(id, directory.readUInt32LE(entry));
      }
    }
    at = edit.body.readUInt32LE(8);
  }
  return [...offsets].sort(([a], [b]) => a - b).map(([, offset]) => offset);
}

/** The notes master has the same type. It belongs to no slide, or to a master, whose ids have the top bit set. */
function isNotesPage({ type, body }: PptRecord): boolean {
  return type === TYPE.notes && recordAt(body, 0).body.readInt32LE(0) > 0;
}

function* textsIn(parent: PptRecord, depth: number): Generator<string> {
  if (depth > MAX_DEPTH || (parent.type === TYPE.slideList && parent.instance === MASTER_LIST_INSTANCE)) return;
  const stringsAreShown = parent.type === TYPE.headersAndFooters || parent.type === TYPE.comment;
  for (let at = 0; at + HEADER_BYTES <= parent.body.length;) {
    const record = recordAt(parent.body, at);
    const { type, body } = record;
    if (record.isContainer || type === TYPE.tagData) yield* textsIn(record, depth + 1);
    else if (type === TYPE.narrowText) yield body.toString('latin1');
    else if (type === TYPE.wideText || (type === TYPE.string && stringsAreShown)) yield body.toString('utf16le');
    at += HEADER_BYTES + body.length;
  }
}

function recordAt(bytes: Buffer, at: number): PptRecord {
  const head = bytes.readUInt16LE(at);
  return {
    type: bytes.readUInt16LE(at + 2),
    instance: head >> 4,
    isContainer: (head & 0xf) === CONTAINER_VERSION,
    body: bytes.subarray(at + HEADER_BYTES, at + HEADER_BYTES + bytes.readUInt32LE(at + 4)),
  };
}
