export { admitDocument, prepareDocument, type AdmittedDocument } from './schema/prepare-document.js';
export type { PreparedDocument } from './schema/prepared-document.js';
