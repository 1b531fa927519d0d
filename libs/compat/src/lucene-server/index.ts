export type { LuceneServerSettings } from './host.js';
export { runLuceneServer } from './server.js';
