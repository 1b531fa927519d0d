import { Refusal } from '../extraction.js';
import { type Context, type Format, unsupported } from '../format.js';
import { declaredCharset } from '../text/declared-charset.js';
import { decoderOf, decodeText } from '../text/decode.js';
import { recogniseText } from './text.js';

type Recogniser = (bytes: Buffer, context: Context) => Format | Promise<Format>;

const SIGNATURE_BYTES = 1024;
const LONGEST_CHARACTER = 4;

const pdf: Recogniser = (bytes, context) => ({
  mediaType: 'application/pdf',
  read: async () => (await import('../formats/pdf.js')).readPdf(bytes, context),
});
const rtf: Recogniser = (bytes) => ({
  mediaType: 'application/rtf',
  read: async () => (await import('../formats/rtf.js')).readRtf(bytes),
});
const zip: Recogniser = async (bytes, context) => (await import('./zip.js')).recogniseZip(bytes, context);
const compound: Recogniser = async (bytes) => (await import('./compound-file.js')).recogniseCompoundFile(bytes);

/** Tells a file's format from its content. */
export async function recognise(bytes: Buffer, name: string, context: Context): Promise<Format> {
  if (bytes.length === 0) throw new Refusal('no-text', 'The file is empty.');
  const recogniser = bySignature(bytes);
  if (recogniser) return recogniser(bytes, context);
  const text = await decodeText(bytes, declaredCharset(bytes));
  return text === undefined ? binary(bytes) : recogniseText(text, bytes, name, context);
}

/** From the start of a file alone: its format if no parser reads that, or undefined if one may. */
export async function recogniseForeign(start: Buffer): Promise<Format | undefined> {
  const mayBePdf = start.subarray(0, SIGNATURE_BYTES).includes('%PDF-');
  if (mayBePdf || bySignature(start)) return undefined;
  const decoder = (await decoderOf(start)) ?? (await decoderOf(withoutLastCharacter(start)));
  return decoder ? undefined : binary(start);
}

/** UTF-8 that is cut within a character is no longer valid, and would be held to the stricter test for other bytes. */
function withoutLastCharacter(bytes: Buffer): Buffer {
  const startsCharacter = (byte: number): boolean => (byte & 0xc0) !== 0x80;
  const tail = bytes.subarray(-LONGEST_CHARACTER);
  return bytes.subarray(0, bytes.length - tail.length + Math.max(0, tail.findLastIndex(startsCharacter)));
}

function bySignature(bytes: Buffer): Recogniser | undefined {
  const start = bytes.toString('latin1', 0, SIGNATURE_BYTES);
  if (start.startsWith('PK\x03\x04')) return zip;
  if (start.startsWith('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1')) return compound;
  if (/^(\xef\xbb\xbf)?\s*\{\\rtf/.test(start)) return rtf;
  if (/^\s*%PDF-\d/.test(start)) return pdf;
  // Viewers allow stray bytes before the header. The trailer tells that from a text or an archive that quotes a PDF.
  const endsLikePdf = (): boolean => /%%EOF\s*$/.test(bytes.subarray(-32).toString('latin1'));
  return start.includes('%PDF-') && endsLikePdf() ? pdf : undefined;
}

async function binary(bytes: Buffer): Promise<Format> {
  const { fileTypeFromBuffer } = await import('file-type');
  // The type only words the refusal, so a file too damaged to tell is refused all the same.
  const type = await fileTypeFromBuffer(bytes).catch(() => undefined);
  return type ? unsupported(type.mime, `${type.ext} files`) : unsupported('application/octet-stream', 'binary files');
}
