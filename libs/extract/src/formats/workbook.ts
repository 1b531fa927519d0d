import { createRequire } from 'node:module';
import type * as SheetJS from '@e965/xlsx';
import { passwordRefusal } from '../extraction.js';
import { joinLines } from '../text/text-builder.js';

// The CommonJS build brings the code pages that files from before Excel 97 need.
const sheetJs = createRequire(import.meta.url)('@e965/xlsx') as typeof SheetJS;

const OPTIONS: SheetJS.ParsingOptions = { dense: true, cellFormula: false, cellHTML: false, dateNF: 'yyyy-mm-dd' };

/** Each sheet's name, its cells as they are shown, a row to a line, and its comments. */
export function readCells(bytes: Uint8Array): string {
  let workbook: SheetJS.WorkBook;
  try {
    workbook = sheetJs.read(bytes, OPTIONS);
  } catch (error) {
    throw error instanceof Error && /password|encrypt/i.test(error.message) ? passwordRefusal() : error;
  }
  return joinLines(
    workbook.SheetNames.map((name) => {
      // Absent rows and cells are holes in these arrays, which `flatMap` and `filter` skip.
      const rows = (workbook.Sheets[name]?.['!data'] ?? []).flatMap((row) => [row.filter(Boolean)]);
      const lines = rows.map((row) => row.map(shownValue).join('\t'));
      const comments = rows.flatMap((row) => row.flatMap((cell) => cell.c?.map((comment) => comment.t) ?? []));
      const text = joinLines([...lines, ...comments]);
      return text && `${name}\n${text}`;
    }),
  );
}

function shownValue({ t: type, v: value, w: formatted }: SheetJS.CellObject): string {
  if (type === 'e' || value === undefined) return '';
  // A long order or phone number is shown as 1.23457E+11, which nobody would search for.
  const abridged = type === 'n' && formatted?.includes('E+');
  return formatted && !abridged ? formatted : String(value);
}

/** A page header or footer, less its codes for alignment, fonts, colours and page numbers. */
export function withoutHeaderCodes(header: string): string {
  return header.replace(/&(?:"[^"]*"|K[\dA-F+-]{6}|\d+|.)/gi, (code) => {
    if (code === '&&') return '&';
    return /^&[LCRPNDTAFZG]$/.test(code) ? ' ' : '';
  });
}
