interface Extras {
  /** Entries for the dictionaries of the page, the catalogue and the trailer. */
  page?: string;
  catalogue?: string;
  trailer?: string;
  /** Further objects, numbered from 6. */
  objects?: string[];
}

export const pdfStream = (data: string): string => `<</Length ${data.length}>>\nstream\n${data}\nendstream`;

/** Draws each line below the last. */
export function pdfLines(...lines: string[]): string {
  return `BT /F1 12 Tf 14 TL 72 720 Td ${lines.map((line) => `(${line}) Tj T*`).join(' ')} ET`;
}

/** A one-page PDF in Helvetica, where code 1 is the ligature fi. */
export function pdfOf(content: string, { page = '', catalogue = '', trailer = '', objects = [] }: Extras = {}): Buffer {
  const bodies = [
    `<</Type/Catalog/Pages 2 0 R${catalogue}>>`,
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font<</F1 5 0 R>>>>${page}>>`,
    pdfStream(content),
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding<</BaseEncoding/WinAnsiEncoding/Differences[1/fi]>>>>',
    ...objects,
  ];
  let file = '%PDF-1.4\n';
  let table = `xref\n0 ${bodies.length + 1}\n0000000000 65535 f \n`;
  for (const [index, body] of bodies.entries()) {
    table += `${String(file.length).padStart(10, '0')} 00000 n \n`;
    file += `${index + 1} 0 obj\n${body}\nendobj\n`;
  }
  const end = `trailer\n<</Size ${bodies.length + 1}/Root 1 0 R${trailer}>>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + end, 'latin1');
}
