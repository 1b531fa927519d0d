import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import type { Zip } from '../containers/zip.js';
import { type Content, Refusal } from '../extraction.js';
import { joinLines } from '../text/text-builder.js';
import { readHtml } from './html.js';
import { elementsOf, firstText } from './xml-text.js';

export async function readEpub(zip: Zip): Promise<Content> {
  const container = await zip.text('META-INF/container.xml');
  const packagePath = elementsOf(container, /^rootfile$/)[0]?.attributes['full-path'] ?? zip.names(/\.opf$/i)[0];
  if (!packagePath || !zip.has(packagePath)) throw new Error('its list of chapters is missing');
  const packageXml = await zip.text(packagePath);
  const chapters = chaptersOf(packageXml).map((href) => posix.join(posix.dirname(packagePath), unescape(href)));

  // Many books without protection list their fonts here too.
  const encrypted = elementsOf(await zip.text('META-INF/encryption.xml'), /^CipherReference$/);
  if (encrypted.some(({ attributes }) => chapters.includes(unescape(attributes.URI ?? '')))) {
    throw new Refusal('encrypted', 'The book is copy-protected. Only a copy without DRM can be searched.');
  }

  const authors = elementsOf(packageXml, /^creator$/i).map(({ text }) => text.trim());
  return {
    text: joinLines((await zip.texts(chapters)).map((chapter) => readHtml(chapter, { xhtml: true }).text)),
    title: firstText(packageXml, /^title$/i),
    author: authors.join(', '),
  };
}

/** In reading order, then the pages outside it, such as notes. */
function chaptersOf(packageXml: string): string[] {
  const pages = new Map<string | undefined, string | undefined>();
  for (const { attributes } of elementsOf(packageXml, /^item$/)) {
    if (/html|dtbook|oeb1-document/.test(attributes['media-type'] ?? '')) pages.set(attributes.id, attributes.href);
  }
  const spine = elementsOf(packageXml, /^itemref$/).map(({ attributes }) => pages.get(attributes.idref));
  return [...new Set([...spine, ...pages.values()])].filter((href) => href !== undefined);
}
