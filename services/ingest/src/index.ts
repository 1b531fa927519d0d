export { FolderWatcher, type ScanProgress } from './folders/folder-watcher.js';
export { IngestModule } from './ingest.module.js';
