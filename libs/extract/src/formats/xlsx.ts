import { zipSync } from 'fflate';
import type { Zip } from '../containers/zip.js';
import type { Content } from '../extraction.js';
import { joinLines } from '../text/text-builder.js';
import { elementsOf } from './xml-text.js';
import { readOfficeProperties, readOfficeText } from './office-open-xml.js';
import { readCells, withoutHeaderCodes } from './workbook.js';

/** Pictures, macros and caches: large, and of no use to SheetJS here. */
const WORKBOOK_PART = /^(?!xl\/(?:media|embeddings|pivotCache|printerSettings|model)\/|xl\/vbaProject).*[^/]$/i;
const SHEET = /^xl\/worksheets\/[^/]+\.xml$/i;
const DRAWING = /^xl\/(?:drawings\/drawing|charts\/chart|diagrams\/data)\d*\.xml$/i;
const HEADER = /^(?:odd|even|first)(?:Header|Footer)$/;

export async function readXlsx(zip: Zip): Promise<Content> {
  const parts = zip.unpack(zip.names(WORKBOOK_PART));
  // Packed again without compression, so that SheetJS unpacks nothing that has not been counted against the limit.
  const texts = [readCells(zipSync(Object.fromEntries(parts), { level: 0 }))];
  for (const [name, bytes] of parts) {
    if (DRAWING.test(name)) texts.push(readOfficeText(bytes.toString()));
    else if (SHEET.test(name)) texts.push(...headersOf(bytes));
  }
  return { text: joinLines(texts), ...(await readOfficeProperties(zip)) };
}

function headersOf(sheet: Buffer): string[] {
  // Headers follow the cells, which need not be parsed twice.
  const tail = sheet.toString('utf8', Math.max(0, sheet.lastIndexOf('sheetData')));
  return elementsOf(tail, HEADER).map(({ text }) => withoutHeaderCodes(text));
}
