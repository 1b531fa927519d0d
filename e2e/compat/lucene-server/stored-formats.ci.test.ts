import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { FIELDS, SETTINGS, WREN } from '../../stored-formats/lucene-server-sample.js';
import { LuceneServer } from '../../testing/lucene-server.js';

const RELEASES = join(import.meta.dirname, '../../stored-formats/releases');

test.each(readdirSync(RELEASES))('the state directory of release %s is searched and written to', async (release) => {
  const server = new LuceneServer();
  cpSync(join(RELEASES, release, 'lucene-server'), server.scratch.path('state'), { recursive: true });
  await server.start();
  onTestFinished(() => server.stop());
  const index = server.index('birds');
  await index.ok('startIndex');
  expect(await index.ok('registerFields')).toEqual(FIELDS);
  expect(await index.ok('settings')).toEqual(SETTINGS);
  expect(await index.ok('liveSettings')).toEqual({ maxRefreshSec: 5 });

  const { hits, facets } = await index.search({
    queryText: '+body:sings +names:"jenny wrens" +count:3 +flies:true +seen:2024-03-05',
    retrieveFields: [...Object.keys(WREN), 'twice'],
    facets: [{ dim: 'names' }, { dim: 'shelf', path: 'birds' }],
  });
  expect(hits.map(({ fields }) => fields)).toEqual([{ ...WREN, twice: 6 }]);
  expect(facets.map(({ counts }) => counts.join(' '))).toEqual(['top,-1 Jenny Wren,1 Stumpy,1', 'top,1 small,1']);
  const near = { class: 'LatLonDistanceQuery', field: 'at', latitude: 51.5, longitude: 0, radiusMeters: 1 };
  expect(await index.values('id', { query: near })).toEqual(['wren']);
  expect(await index.ok('suggestLookup', { suggestName: 'body', text: 'dod', highlight: false })).toEqual({
    results: [{ key: 'A dodo was walking', weight: 1, payload: 'dodo' }],
  });

  await index.add({ id: 'owl' });
  await index.ok('commit');
  expect((await index.values('id')).sort()).toEqual(['owl', 'wren']);
  const { snapshot } = await index.ok('getCommitUserData');
  expect(await index.values('id', { searcher: { snapshot } })).toEqual(['wren', 'dodo']);
});
