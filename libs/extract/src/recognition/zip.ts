import { Zip } from '../containers/zip.js';
import { type Context, type Format, unsupported } from '../format.js';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = /^application\/vnd\.(?:oasis\.opendocument|sun\.xml)\.[\w.-]+$/;

export async function recogniseZip(bytes: Buffer, context: Context): Promise<Format> {
  const zip = new Zip(bytes, context.budget);
  const office = () => import('../formats/office-open-xml.js');

  if (zip.has('[Content_Types].xml')) {
    if (zip.names(/^word\//i).length > 0) {
      const mediaType = `${OFFICE}.wordprocessingml.document`;
      return { mediaType, read: async () => (await office()).readDocx(zip, context) };
    }
    if (zip.names(/^ppt\//i).length > 0) {
      const mediaType = `${OFFICE}.presentationml.presentation`;
      return { mediaType, read: async () => (await office()).readPptx(zip, context) };
    }
    if (zip.names(/^xl\//i).length > 0) {
      const mediaType = `${OFFICE}.spreadsheetml.sheet`;
      return { mediaType, read: async () => (await import('../formats/xlsx.js')).readXlsx(zip) };
    }
  }

  const declared = (await zip.text('mimetype')).trim();
  if (OPEN_DOCUMENT.test(declared)) {
    return {
      mediaType: declared,
      read: async () => (await import('../formats/open-document.js')).readOpenDocument(zip, declared),
    };
  }
  if (declared === 'application/epub+zip' || zip.has('META-INF/container.xml')) {
    return { mediaType: 'application/epub+zip', read: async () => (await import('../formats/epub.js')).readEpub(zip) };
  }
  return unsupported('application/zip', 'zip archives');
}
