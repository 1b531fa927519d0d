// Word 97 to 2003, as [MS-DOC] lays it out. The body, notes, headers, comments and text boxes are one run of
// characters, which a table of pieces maps to places in the file.
import type { CompoundFile } from '../containers/compound-file.js';
import { passwordRefusal, Refusal } from '../extraction.js';
import { loadCodePages } from '../text/charsets.js';
import { readSummary } from './summary-information.js';

/** Offsets in the File Information Block, which opens the main stream. */
const FIB = { version: 0x02, flags: 0x0a, textStart: 0x18, textEnd: 0x1c, characterPages: 0xfa, pieces: 0x1a2 };
const FLAG = { fastSaved: 0x0004, encrypted: 0x0100, secondTable: 0x0200 };
const LAST_WORD_95_VERSION = 105;

const ONE_BYTE_PIECE = 0x4000_0000;
const PAGE_BYTES = 512;
const DELETED_PROPERTY = 0x0800;
/** By the top three bits of a property's code. Zero stands for a length that the operand's first byte gives. */
const OPERAND_BYTES = [1, 1, 2, 4, 2, 2, 0, 3];

const FIELD = { begin: '\x13', result: '\x14', end: '\x15' };
/** Cell ends, hyphens, and the anchors of pictures, notes, comments and drawings. */
const MARKS: Record<string, string> = {
  '\x01': ' ',
  '\x02': '',
  '\x05': '',
  '\x07': '\t',
  '\x08': '',
  '\x1e': '-',
  '\x1f': '',
};

interface Range {
  start: number;
  end: number;
}

export async function readDoc(file: CompoundFile): Promise<string> {
  const main = file.stream('WordDocument');
  const flags = main.readUInt16LE(FIB.flags);
  if (flags & FLAG.encrypted) throw passwordRefusal();
  const decode = await loadCodePages();

  if (main.readUInt16LE(FIB.version) <= LAST_WORD_95_VERSION) {
    if (flags & FLAG.fastSaved) {
      throw new Refusal('unsupported', 'This is a fast-saved Word 6 or 95 file. Save it in a newer format.');
    }
    const bytes = main.subarray(main.readUInt32LE(FIB.textStart), main.readUInt32LE(FIB.textEnd));
    return visibleText(decode(bytes, (await readSummary(file)).codePage ?? 1252));
  }

  const table = file.stream(flags & FLAG.secondTable ? '1Table' : '0Table');
  const structureAt = (pointer: number): Buffer => {
    const offset = main.readUInt32LE(pointer);
    return table.subarray(offset, offset + main.readUInt32LE(pointer + 4));
  };
  const deleted = deletedRanges(main, structureAt(FIB.characterPages));
  let text = '';
  for (const piece of piecesOf(structureAt(FIB.pieces))) {
    for (const { start, end } of without(piece, deleted)) {
      text += piece.wide ? main.toString('utf16le', start, end) : decode(main.subarray(start, end), 1252);
    }
  }
  return visibleText(text);
}

function* piecesOf(clx: Buffer): Generator<Range & { wide: boolean }> {
  let at = 0;
  // Blocks of formatting, tagged 1, come before the table.
  while (clx[at] === 1) at += 3 + clx.readUInt16LE(at + 1);
  const count = (clx.readUInt32LE(at + 1) - 4) / 12;
  const positions = clx.subarray(at + 5);
  const descriptors = positions.subarray(4 * (count + 1));
  for (let index = 0; index < count; index++) {
    const length = positions.readUInt32LE(4 * index + 4) - positions.readUInt32LE(4 * index);
    const place = descriptors.readUInt32LE(8 * index + 2);
    const wide = (place & ONE_BYTE_PIECE) === 0;
    const start = wide ? place : (place - ONE_BYTE_PIECE) / 2;
    yield { start, end: start + (wide ? 2 * length : length), wide };
  }
}

/** The bytes of text that tracked changes have struck out, in ascending order. */
function deletedRanges(main: Buffer, pageTable: Buffer): Range[] {
  const ranges: Range[] = [];
  const pages = (pageTable.length - 4) / 8;
  for (let index = 0; index < pages; index++) {
    const offset = pageTable.readUInt32LE(4 * (pages + 1 + index)) * PAGE_BYTES;
    const page = main.subarray(offset, offset + PAGE_BYTES);
    const runs = page[PAGE_BYTES - 1] ?? 0;
    for (let run = 0; run < runs; run++) {
      const at = 2 * (page[4 * (runs + 1) + run] ?? 0);
      if (at === 0 || !marksDeletion(page.subarray(at + 1, at + 1 + (page[at] ?? 0)))) continue;
      ranges.push({ start: page.readUInt32LE(4 * run), end: page.readUInt32LE(4 * run + 4) });
    }
  }
  return ranges;
}

function marksDeletion(properties: Buffer): boolean {
  for (let at = 0; at + 3 <= properties.length;) {
    const [code, operand] = [properties.readUInt16LE(at), properties.readUInt8(at + 2)];
    if (code === DELETED_PROPERTY) return (operand & 1) === 1;
    at += 2 + (OPERAND_BYTES[code >> 13] || 1 + operand);
  }
  return false;
}

function* without({ start, end }: Range, holes: Range[]): Generator<Range> {
  for (const hole of holes) {
    if (hole.end <= start || hole.start >= end) continue;
    if (hole.start > start) yield { start, end: hole.start };
    start = hole.end;
  }
  if (start < end) yield { start, end };
}

/** A field holds an instruction, such as `HYPERLINK "…"`, and then the result that is shown. Fields nest. */
function visibleText(text: string): string {
  const inInstruction: boolean[] = [];
  return text.replace(/\p{Cc}|\P{Cc}+/gu, (run) => {
    if (run === FIELD.begin) inInstruction.push(true);
    else if (run === FIELD.result) inInstruction.splice(-1, 1, false);
    else if (run === FIELD.end) inInstruction.pop();
    else if (!inInstruction.includes(true)) return run < ' ' ? (MARKS[run] ?? run) : run;
    return '';
  });
}
