export { FolderWatcher, type ScanProgress } from './folders/folder-watcher.js';
export { IngestModule } from './ingest.module.js';
export { DocumentsService } from './documents/documents.service.js';
export { IndexAdminService } from './indexes/index-admin.service.js';
export { batchRecords } from './records/whole-records.js';
