import type { Zip } from '../containers/zip.js';
import type { Content } from '../extraction.js';
import type { Context } from '../format.js';
import { joinLines } from '../text/text-builder.js';
import { firstText, readXmlText, type Vocabulary } from './xml-text.js';

/** Word's markup, and the drawing markup of slides, shapes and charts, which use the same few names. */
const OFFICE: Vocabulary = {
  holders: ['t', 'text'],
  lines: ['p', 'br', 'cr', 'tr', 'text'],
  cells: ['tab', 'ptab', 'tc'],
  characters: { noBreakHyphen: '-', sym: ' ' },
  asides: ['txbxContent', 'rt'],
  // A fallback repeats, for old readers, what stands beside it.
  skipped: ['Fallback', 'del', 'moveFrom', 'pPr'],
};

const WORD_BODY = /^word\/document[^/]*\.xml$/i;
const WORD_MARGINS = /^word\/(?:footnotes|endnotes|comments|header|footer)\d*\.xml$/i;
const SLIDE = /^ppt\/slides\/[^/]+\.xml$/i;
const SLIDE_MARGINS = /^ppt\/(?:notesSlides|comments)\/[^/]+\.xml$/i;
const GRAPHIC = /^\w+\/(?:charts\/chart|diagrams\/data)\d*\.xml$/i;
/** Inserted Office files, and the HTML or RTF chunks that report generators leave for Word to convert. */
const EMBEDDED = /^(?:\w+\/embeddings\/[^/]+\.(?:doc|xls|ppt)[xm]?|(?:word\/)?[^/]+\.(?:x?html?|mht|rtf|docx))$/i;

export function readDocx(zip: Zip, context: Context): Promise<Content> {
  if (zip.names(WORD_BODY).length === 0) throw new Error('its main part is missing');
  return readParts(zip, [WORD_BODY, WORD_MARGINS, GRAPHIC], context);
}

export function readPptx(zip: Zip, context: Context): Promise<Content> {
  return readParts(zip, [SLIDE, SLIDE_MARGINS, GRAPHIC], context);
}

export function readOfficeText(xml: string): string {
  return readXmlText(xml, OFFICE);
}

export async function readOfficeProperties(zip: Zip): Promise<Omit<Content, 'text'>> {
  const xml = (await zip.texts(zip.names(/^docProps\/core\.xml$|\.psmdcp$/i))).join('');
  return { title: firstText(xml, /^title$/), author: firstText(xml, /^creator$/) };
}

async function readParts(zip: Zip, patterns: RegExp[], context: Context): Promise<Content> {
  const texts = (await zip.texts(patterns.flatMap((pattern) => zip.names(pattern)))).map(readOfficeText);
  for (const [name, bytes] of zip.unpack(zip.names(EMBEDDED))) texts.push(await context.readAttachment(bytes, name));
  return { text: joinLines(texts), ...(await readOfficeProperties(zip)) };
}
