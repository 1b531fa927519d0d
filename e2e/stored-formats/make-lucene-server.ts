import { cpSync } from 'node:fs';
import { LuceneServer } from '../testing/lucene-server.js';
import { DOCUMENTS, FIELDS, SETTINGS } from './lucene-server-sample.js';

/** A state directory with a sorted index, user data, a suggester, and a snapshot that holds a deleted document. */
export async function makeLuceneServerState(folder: string): Promise<void> {
  const server = await new LuceneServer().start();
  const index = server.index('birds');
  await index.ok('createIndex');
  await index.ok('registerFields', { fields: FIELDS });
  await index.ok('settings', SETTINGS);
  await index.ok('liveSettings', { maxRefreshSec: 5 });
  await index.ok('startIndex');
  await index.add(...DOCUMENTS);
  await index.ok('commit');
  const { id: snapshot } = await index.ok('createSnapshot');
  await index.ok('setCommitUserData', { userData: { snapshot } });
  const source = { suggestField: 'body', weightField: 'count', payloadField: 'id' };
  await index.ok('buildSuggest', { suggestName: 'body', class: 'InfixSuggester', analyzer: 'EnglishAnalyzer', source });
  await index.ok('deleteDocuments', { field: 'id', values: ['dodo'] });
  await server.kill('SIGTERM');
  cpSync(server.scratch.path('state'), folder, { recursive: true, filter: (path) => !path.endsWith('.lock') });
  server.scratch.remove();
}
