import type { Zip } from '../containers/zip.js';
import { type Content, passwordRefusal } from '../extraction.js';
import { joinLines } from '../text/text-builder.js';
import { firstText, readXmlText, type Vocabulary } from './xml-text.js';

const OPEN_DOCUMENT: Vocabulary = {
  holders: ['p', 'h', 'header-decl', 'footer-decl'],
  lines: ['p', 'h', 'line-break', 'header-decl', 'footer-decl'],
  cells: ['tab', 'tab-stop'],
  characters: { s: ' ' },
  asides: ['note', 'annotation'],
  skipped: ['tracked-changes', 'binary-data', 'page-number', 'page-count', 'sheet-name', 'ruby-text', 'title', 'desc'],
  // Headers and footers that are switched off keep their text.
  isHidden: (attributes) => attributes['style:display'] === 'false',
};
/** In a text document a frame is anchored inside a paragraph. On a slide, frames are the text itself. */
const TEXT_DOCUMENT: Vocabulary = { ...OPEN_DOCUMENT, asides: [...OPEN_DOCUMENT.asides, 'frame', 'custom-shape'] };

export async function readOpenDocument(zip: Zip, mediaType: string): Promise<Content> {
  if ((await zip.text('META-INF/manifest.xml')).includes('encryption-data')) throw passwordRefusal();
  if (!zip.has('content.xml')) throw new Error('its main part is missing');

  // The styles hold headers and footers, but in a presentation only the prompts of its master slides.
  const styles = /presentation|impress/.test(mediaType) ? [] : ['styles.xml'];
  const parts = await zip.texts(['content.xml', ...styles, ...zip.names(/.\/content\.xml$/)]);
  return { text: joinLines(parts.map(textOf)), ...propertiesOf(await zip.text('meta.xml')) };
}

/** The form that is one XML file. */
export function readFlatOpenDocument(xml: string): Content {
  return { text: textOf(xml), ...propertiesOf(xml.slice(0, xml.indexOf('</office:meta>') + 1)) };
}

function textOf(xml: string): string {
  return readXmlText(xml, /<office:text[\s>]/.test(xml) ? TEXT_DOCUMENT : OPEN_DOCUMENT);
}

function propertiesOf(meta: string): Omit<Content, 'text'> {
  // `creator` is whoever saved the file last.
  return {
    title: firstText(meta, /^title$/),
    author: firstText(meta, /^initial-creator$/) ?? firstText(meta, /^creator$/),
  };
}
