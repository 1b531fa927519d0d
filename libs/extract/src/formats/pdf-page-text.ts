import { copyOut, pdfium } from './pdfium.js';

/** A footnote's number touches the word before it, and would make another word of it. */
const BEFORE_NUMBER = /(?<=\p{L}{3})(?=\d{1,3}(?![\p{L}\d]))/gu;
const SMALLEST_RISE_PER_HEIGHT = 0.15;

interface Box {
  left: number;
  top: number;
  bottom: number;
}

/** A page's text in PDFium's reading order, with footnote numbers set apart from their words. */
export function readPageText(page: number): string {
  const textPage = pdfium._FPDFText_LoadPage(page);
  try {
    const count = pdfium._FPDFText_CountChars(textPage);
    const utf16 = copyOut(2 * (count + 1), (pointer) => pdfium._FPDFText_GetText(textPage, 0, count, pointer));
    return utf16
      .toString('utf16le')
      .replace(BEFORE_NUMBER, (_, at: number) => (isRaised(boxAt(textPage, at - 1), boxAt(textPage, at)) ? ' ' : ''))
      .replaceAll('\0', '');
  } finally {
    pdfium._FPDFText_ClosePage(textPage);
  }
}

function isRaised(before: Box, after: Box): boolean {
  const isOnSameLine = after.left > before.left && after.bottom < before.top;
  return isOnSameLine && after.bottom - before.bottom > SMALLEST_RISE_PER_HEIGHT * (before.top - before.bottom);
}

/** The room that the font gives a character, whatever its shape. */
function boxAt(textPage: number, textIndex: number): Box {
  const index = pdfium._FPDFText_GetCharIndexFromTextIndex(textPage, textIndex);
  const box = copyOut(16, (pointer) => pdfium._FPDFText_GetLooseCharBox(textPage, index, pointer));
  return { left: box.readFloatLE(0), top: box.readFloatLE(4), bottom: box.readFloatLE(12) };
}
