export { IndexerModule } from './indexer.module.js';
