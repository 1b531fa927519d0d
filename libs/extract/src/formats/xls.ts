import type { CompoundFile } from '../containers/compound-file.js';
import { joinLines } from '../text/text-builder.js';
import { readCells, withoutHeaderCodes } from './workbook.js';

/** Record types from [MS-XLS]. */
const TYPE = { header: 0x14, footer: 0x15, continuation: 0x3c, object: 0x5d, textObject: 0x1b6 };
const COMMENT_OBJECT = 0x19;
const BIFF8 = 0x0600;

export function readXls(file: CompoundFile): string {
  const cells = readCells(file.bytes);
  return joinLines([cells, ...(file.has('Workbook') ? textsBesideCells(file.stream('Workbook')) : [])]);
}

/** Page headers, footers and text boxes, which SheetJS passes over. */
function* textsBesideCells(stream: Buffer): Generator<string> {
  if (stream.readUInt16LE(4) !== BIFF8) return;
  let isComment = false;
  let box = { text: '', length: 0 };
  for (let at = 0; at + 4 <= stream.length;) {
    const type = stream.readUInt16LE(at);
    const body = stream.subarray(at + 4, at + 4 + stream.readUInt16LE(at + 2));
    at += 4 + body.length;

    if ((type === TYPE.header || type === TYPE.footer) && body.length > 3) {
      yield withoutHeaderCodes(characters(body.subarray(2)));
    } else if (type === TYPE.object && body.length >= 6) {
      isComment = body.readUInt16LE(4) === COMMENT_OBJECT;
    } else if (type === TYPE.textObject && body.length >= 12 && !isComment) {
      box = { text: '', length: body.readUInt16LE(10) };
    } else if (type === TYPE.continuation && box.text.length < box.length) {
      box.text += characters(body);
      if (box.text.length >= box.length) yield box.text;
    }
  }
}

/** A byte that says how wide the characters are, and then the characters. */
function characters(bytes: Buffer): string {
  return bytes.toString((bytes[0] ?? 0) & 1 ? 'utf16le' : 'latin1', 1);
}
