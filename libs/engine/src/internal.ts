export { admitDocument, prepareDocument, type AdmittedDocument } from './schema/prepare-document.js';
export type { PreparedDocument } from './schema/prepared-document.js';
export { lockDirectory, type DirectoryLock } from './index/directory-lock.js';
export { TieredMergePolicy, type MergeCandidate } from './index/merge-policy.js';
