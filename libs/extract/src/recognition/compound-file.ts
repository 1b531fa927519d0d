import { CompoundFile } from '../containers/compound-file.js';
import { type Content, passwordRefusal } from '../extraction.js';
import { type Format, refused, unsupported } from '../format.js';
import { readSummary } from '../formats/summary-information.js';

const GENERIC = 'application/x-cfb';

/** The container of Office 97 to 2003, and of later Office files that have a password. */
export function recogniseCompoundFile(bytes: Buffer): Format {
  const file = new CompoundFile(bytes);
  const office = (mediaType: string, readText: () => Promise<string>): Format => ({
    mediaType,
    read: async (): Promise<Content> => ({ text: await readText(), ...(await readSummary(file)) }),
  });

  if (file.has('EncryptedPackage')) return refused(GENERIC, passwordRefusal());
  if (file.has('WordDocument')) {
    return office('application/msword', async () => (await import('../formats/doc.js')).readDoc(file));
  }
  if (file.has('PowerPoint Document')) {
    return office('application/vnd.ms-powerpoint', async () => (await import('../formats/ppt.js')).readPpt(file));
  }
  if (file.has('Workbook') || file.has('Book')) {
    return office('application/vnd.ms-excel', async () => (await import('../formats/xls.js')).readXls(file));
  }
  return unsupported(GENERIC, 'Windows compound files other than those of Word, Excel and PowerPoint');
}
