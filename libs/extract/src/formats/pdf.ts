import { type Content, passwordRefusal, Refusal } from '../extraction.js';
import type { Context } from '../format.js';
import { cleanText } from '../text/clean.js';
import { resolveMarkedHyphens } from '../text/hyphens.js';
import { joinLines } from '../text/text-builder.js';
import { readPageText } from './pdf-page-text.js';
import { copyIn, copyOut, key, pdfium, stringFrom } from './pdfium.js';

const ERROR = { password: 4, securityHandler: 5 };
const ANNOTATION = { link: 2, popup: 16, formField: 20 };
const HYPHEN_MARK = '\ufffe';

/** Accents that TeX and other typesetters draw as characters of their own, before the letter that bears them. */
const LOOSE_ACCENTS: Record<string, string> = { '¨': '\u0308', '´': '\u0301', ˆ: '\u0302', '˜': '\u0303', ˇ: '\u030c' };
const ACCENT_AND_LETTER = /¨[aeiouı]|´[aeiouı]|ˆ[aeiouı]|˜[ano]|ˇ[cenrsz]/gi;

/** Chinese and Japanese lines wrap anywhere, also inside a word. */
const WRAP_WITHOUT_SPACE = /(?<=[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}ー]) ?\n(?=[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}ー])/gu;

export async function readPdf(bytes: Buffer, context: Context): Promise<Content> {
  const data = copyIn(bytes);
  const document = pdfium._FPDF_LoadMemDocument(data, bytes.length, 0);
  try {
    if (!document) throw openingError();
    const pages = Array.from({ length: pdfium._FPDF_GetPageCount(document) }, (_, index) => readPage(document, index));
    if (pages.every((page) => page === undefined)) throw new Error('none of its pages can be opened');

    const texts = [restoreWords(joinLines(pages))];
    for (const file of attachmentsOf(document)) texts.push(await context.readAttachment(file.bytes, file.name));
    const text = joinLines(texts);
    if (!text) {
      throw new Refusal(
        'no-text',
        'The PDF holds no text, as when it is scanned. Run OCR on it to make it searchable.',
      );
    }
    const field = (name: string) => stringFrom((...buffer) => pdfium._FPDF_GetMetaText(document, key(name), ...buffer));
    return { text, title: field('Title'), author: field('Author') };
  } finally {
    if (document) pdfium._FPDF_CloseDocument(document);
    pdfium.wasmExports.free(data);
  }
}

function openingError(): Error {
  const code = pdfium._FPDF_GetLastError();
  const locked = code === ERROR.password || code === ERROR.securityHandler;
  return locked ? passwordRefusal() : new Error('it does not open as a PDF');
}

/** Undefined for a damaged page, which should not cost the others. */
function readPage(document: number, index: number): string | undefined {
  const page = pdfium._FPDF_LoadPage(document, index);
  if (!page) return undefined;
  try {
    return joinLines([readPageText(page), ...annotationsOf(page)]);
  } finally {
    pdfium._FPDF_ClosePage(page);
  }
}

/** Comments, typed notes, and what has been filled into a form. */
function* annotationsOf(page: number): Generator<string> {
  for (let index = 0; index < pdfium._FPDFPage_GetAnnotCount(page); index++) {
    const annotation = pdfium._FPDFPage_GetAnnot(page, index);
    const type = pdfium._FPDFAnnot_GetSubtype(annotation);
    const name = key(type === ANNOTATION.formField ? 'V' : 'Contents');
    const text = stringFrom((...buffer) => pdfium._FPDFAnnot_GetStringValue(annotation, name, ...buffer));
    pdfium._FPDFPage_CloseAnnot(annotation);
    const isEmptyCheckBox = type === ANNOTATION.formField && text === 'Off';
    if (type !== ANNOTATION.link && type !== ANNOTATION.popup && !isEmptyCheckBox) yield text;
  }
}

function* attachmentsOf(document: number): Generator<{ name: string; bytes: Buffer }> {
  for (let index = 0; index < pdfium._FPDFDoc_GetAttachmentCount(document); index++) {
    const attachment = pdfium._FPDFDoc_GetAttachment(document, index);
    const getFile = (pointer: number, size: number): number =>
      copyOut(4, (needed) => pdfium._FPDFAttachment_GetFile(attachment, pointer, size, needed)).readUInt32LE();
    const size = getFile(0, 0);
    yield {
      name: stringFrom((...buffer) => pdfium._FPDFAttachment_GetName(attachment, ...buffer)),
      bytes: copyOut(size, (pointer) => getFile(pointer, size)),
    };
  }
}

/** Undoes what typesetting does to words. Pieces are cleaned first, so that a ligature does not hide a match. */
function restoreWords(text: string): string {
  const accented = text.replace(ACCENT_AND_LETTER, ([accent = '', letter = '']) => {
    return letter.replace('ı', 'i') + (LOOSE_ACCENTS[accent] ?? '');
  });
  const cleaned = accented.split(HYPHEN_MARK).map(cleanText).join(HYPHEN_MARK);
  return resolveMarkedHyphens(cleaned.replace(WRAP_WITHOUT_SPACE, ''));
}
