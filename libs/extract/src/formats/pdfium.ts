import { PDFiumModule } from '@hyzyla/pdfium';

type Call = (...args: number[]) => number;
type Name =
  | `FPDF_${'InitLibrary' | 'LoadMemDocument' | 'GetLastError' | 'CloseDocument' | 'GetMetaText'}`
  | `FPDF_${'GetPageCount' | 'LoadPage' | 'ClosePage'}`
  | `FPDFText_${'LoadPage' | 'CountChars' | 'GetText' | 'ClosePage'}`
  | `FPDFText_${'GetCharIndexFromTextIndex' | 'GetLooseCharBox'}`
  | `FPDFPage_${'GetAnnotCount' | 'GetAnnot' | 'CloseAnnot'}`
  | `FPDFAnnot_${'GetSubtype' | 'GetStringValue'}`
  | `FPDFDoc_${'GetAttachmentCount' | 'GetAttachment'}`
  | `FPDFAttachment_${'GetName' | 'GetFile'}`;

/** The part of PDFium's C interface that we call. The package's own classes reach neither metadata nor annotations. */
type Pdfium = Record<`_${Name}`, Call> & { HEAPU8: Uint8Array; wasmExports: { malloc: Call; free: Call } };

export const pdfium = await (PDFiumModule as unknown as () => Promise<Pdfium>)();
pdfium._FPDF_InitLibrary();

function allocate(size: number): number {
  const pointer = pdfium.wasmExports.malloc(size) >>> 0;
  if (pointer === 0) throw new RangeError('allocation failed');
  return pointer;
}

export function copyIn(bytes: Uint8Array): number {
  const pointer = allocate(bytes.length);
  pdfium.HEAPU8.set(bytes, pointer);
  return pointer;
}

/** The bytes that a call writes to a buffer of the given size. */
export function copyOut(size: number, fill: (pointer: number) => void): Buffer {
  if (size <= 0) return Buffer.alloc(0);
  const pointer = allocate(size);
  try {
    pdfium.HEAPU8.fill(0, pointer, pointer + size);
    fill(pointer);
    return Buffer.from(pdfium.HEAPU8.subarray(pointer, pointer + size));
  } finally {
    pdfium.wasmExports.free(pointer);
  }
}

/** The result of a call that, given no buffer, says how large a one it needs for its UTF-16. */
export function stringFrom(call: (pointer: number, size: number) => number): string {
  const size = call(0, 0);
  return copyOut(size, (pointer) => call(pointer, size)).toString('utf16le', 0, size - 2);
}

const keys = new Map<string, number>();

/** A dictionary key as a C string, which stays allocated. */
export function key(name: string): number {
  const pointer = keys.get(name) ?? copyIn(Buffer.from(`${name}\0`));
  keys.set(name, pointer);
  return pointer;
}
