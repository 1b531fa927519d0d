export type { Catalog } from './catalog/catalog.js';
export type { IndexEntry } from './catalog/index-entry.js';
export { checkStore } from './check/check-store.js';
export type { IndexRepair, IndexReport, StoreReport } from './check/report.js';
export { sleep, systemClock, type Clock } from './clock.js';
export { isDiskFull, isStoreError, messageOf, StoreError, systemCode } from './errors.js';
export {
  READ_AGAIN,
  READ_ALONE,
  SLOW_FILE_MS,
  type FileEvent,
  type FilesEntry,
  type Problem,
} from './files/file-event.js';
export {
  FILES_INDEX,
  FILES_SCHEMA,
  foldKey,
  metadataFieldOf,
  metadataKeyOf,
  PATTERN_KEYS,
  PATTERN_MATCHES,
} from './files/files-index.js';
export { decodePath, encodePath } from './files/path-text.js';
export { GarbageCollector } from './garbage-collector.js';
export {
  deletesIn,
  operationsIn,
  versionedEntries,
  type Batch,
  type BatchSummary,
  type LogEntry,
} from './log/batch.js';
export {
  allSegments,
  isApplied,
  LEDGER,
  liveDocuments,
  shardOf,
  type Manifest,
  type ManifestContents,
  type SegmentEntry,
} from './manifests/manifest.js';
export { FolderStore } from './objects/folder-store.js';
export type { ObjectStore } from './objects/object-store.js';
export { ObservedStore, STORE_OPERATIONS } from './objects/observed-store.js';
export { openObjectStore } from './objects/open-object-store.js';
export { noteDocument, type Note } from './segments/ledger.js';
export { Store } from './store.js';
export type { Failure, StoredIndex } from './stored-index.js';
export { ForcedMerge } from './manifests/forced-merge.js';
