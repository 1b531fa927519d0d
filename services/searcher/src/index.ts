export { SearcherModule } from './searcher.module.js';
