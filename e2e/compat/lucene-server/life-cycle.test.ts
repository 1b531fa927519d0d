import { cpSync, existsSync, rmSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { skerry } from '../../testing/command.js';
import { LuceneServer, type LuceneIndex } from '../../testing/lucene-server.js';

const server = new LuceneServer(['--request-roots', 'files', '--search-timeout-ms', '60000']);
const FIELDS = { id: { type: 'atom', store: true, sort: true } };

beforeAll(() => {
  server.scratch.folder('files');
  return server.start();
});
afterAll(() => server.stop());

const fileOf = (name: string, ...lines: (string | number)[][]) =>
  server.scratch.write(`files/${name}`, lines.map((line) => `${line.join('\u001f')}\n`).join(''));
const analyzer = { tokenizer: 'Whitespace', tokenFilters: ['LowerCase'] };

describe('an index', () => {
  it('is created stopped, starts once, and frees its name and folder when deleted', async () => {
    const index = server.index('brief');
    expect(await index.refused('indexStatus')).toContain('index "brief" was not yet created');
    expect(await index.ok('createIndex', { rootDir: 'files/a/brief' })).toEqual({});
    expect(await index.refused('createIndex')).toContain('already exists');
    for (const rootDir of ['files/a', 'files/a/brief', 'files/a/brief/state/x']) {
      expect(await server.refused('createIndex', { indexName: 'other', rootDir })).toContain('already exists');
    }
    expect(await index.ok('indexStatus')).toEqual({ status: 'stopped' });
    expect((await index.ok('stats')).shards[0].state).toBe('inactive');
    for (const command of ['search', 'commit', 'stopIndex', 'refresh'])
      expect(await index.refused(command)).toContain("isn't started");
    expect(await index.refused('addDocument', { fields: {} })).toContain("isn't started");

    expect(await index.ok('startIndex')).toEqual({
      maxDoc: 0,
      numDocs: 0,
      segments: '',
      startTimeMS: expect.any(Number),
    });
    expect(await index.ok('indexStatus')).toEqual({ status: 'started' });
    expect(await index.refused('startIndex')).toContain('already started');
    expect(await index.refused('createSnapshot')).toContain('has no commits');
    expect(await index.ok('deleteIndex')).toEqual({});
    expect(readdirSync(server.scratch.path('files/a'))).toEqual([]);
    await index.ok('createIndex', { rootDir: 'files/a/brief' });
    await index.ok('deleteIndex');
  });

  it('echoes its settings, and keeps its documents in the index sort', async () => {
    const index = server.index('sorted');
    await index.ok('createIndex');
    await index.ok('registerFields', { fields: { ...FIELDS, other: FIELDS.id } });
    expect([await index.ok('settings'), await index.ok('liveSettings')]).toEqual([{}, {}]);
    const settings = {
      indexSort: [{ field: 'id', reverse: true }],
      directory: 'RAMDirectory',
      'concurrentMergeScheduler.maxThreadCount': 1,
      'concurrentMergeScheduler.maxMergeCount': 4,
      mergeMaxMBPerSec: 10,
      'nrtCachingDirectory.maxMergeSizeMB': 5,
      'nrtCachingDirectory.maxSizeMB': 60,
      'index.verbose': true,
      'index.merge.scheduler.auto_throttle': false,
    };
    expect(await index.ok('settings', { ...settings, normsFormat: 'Lucene53' })).toEqual(settings);
    expect(await index.refused('settings', { indexSort: [{ field: 'other' }] })).toContain('cannot change index sort');
    expect(await index.refused('settings', { 'concurrentMergeScheduler.maxMergeCount': 2 })).toContain('or neither');
    expect(await index.refused('settings', { directory: 'org.example.Mine' })).toContain(
      'unrecognized value "org.example.Mine"',
    );
    expect(await index.ok('liveSettings', { 'index.ramBufferSizeMB': 20.5 })).toEqual({ indexRAMBufferSizeMB: 20.5 });
    await index.ok('startIndex');
    expect(await index.refused('settings', { mergeMaxMBPerSec: 1 })).toContain('already started');
    await index.add({ id: 'a' }, { id: 'c' }, { id: 'b' });
    expect(await index.values('id')).toEqual(['c', 'b', 'a']);
  });
});

describe('searcher versions', () => {
  let index: LuceneIndex;
  beforeAll(async () => {
    index = await server.indexWith('versions', FIELDS);
  });
  const add = async (id) => (await index.ok('addDocument', { fields: { id } })).indexGen;

  it('shows a write on request, and keeps the view before it', async () => {
    await index.ok('liveSettings', { maxRefreshSec: 1e9, minRefreshSec: 0.001 });
    const first = await add('a');
    expect(await index.count()).toBe(0);
    const version = (await index.search({ searcher: { indexGen: first } })).searchState.searcher;
    const second = await add('b');
    expect(second).toBeGreaterThan(first);
    expect([
      await index.count({ searcher: { indexGen: second } }),
      await index.count({ searcher: { version } }),
    ]).toEqual([2, 1]);
    expect((await index.ok('stats')).shards).toMatchObject([
      { ord: 0, maxDoc: 2, state: 'active', searchers: { [version]: { maxDoc: 1 } } },
    ]);
    expect(await index.refused('search', { searcher: { version: 0 } })).toMatch(
      /^search > searcher: This searcher has expired/,
    );
    expect(await index.refused('search', { searcher: { indexGen: second + 1 } })).toContain('never returned');
    expect(await index.refused('search', { searcher: { indexGen: 1, version } })).toContain('only one of');

    await index.ok('liveSettings', { maxSearcherAgeSec: 0 });
    expect(await index.refused('search', { searcher: { version } })).toContain('expired');
  });

  it('waits for a version to come, as one does by itself after a write', async () => {
    await index.ok('liveSettings', { maxRefreshSec: 0.05, maxSearcherAgeSec: 60 });
    const next = index.count({ searcher: { version: (await index.search()).searchState.searcher + 1 } });
    await add('c');
    expect(await next).toBe(3);
  });
});

describe('suggesters', () => {
  let index: LuceneIndex;
  const build = (suggestName, className, source, rest = {}) =>
    index.ok('buildSuggest', { suggestName, class: className, source, analyzer, ...rest });
  const lookUp = async (suggestName, text, rest = {}) =>
    (await index.ok('suggestLookup', { suggestName, text, ...rest })).results;
  const keys = async (name, text, rest = {}) =>
    (await lookUp(name, text, { highlight: false, ...rest })).map(({ key }) => key).join();
  let source;

  beforeAll(async () => {
    const fields = {
      text: { type: 'text', store: true },
      weight: { type: 'float', store: true, sort: true },
      note: { type: 'atom', store: true },
    };
    index = await server.indexWith('words', fields, [
      { text: 'the cat', weight: 1.5, note: 'x' },
      { text: 'the dog', weight: 2 },
      { weight: 9 },
    ]);
    const localFile = fileOf(
      'words',
      ['# weights'],
      [5, 'love', 'p'],
      [],
      [15, 'love lost', 'q'],
      [10, 'Lucky Theory', ''],
      [7, 'the end', ''],
    );
    source = { localFile, hasContexts: false };
  });

  it('completes by weight, with the exact entry first', async () => {
    expect(
      await build('plain', 'AnalyzingSuggester', source, { maxSurfaceFormsPerAnalyzedForm: 9, maxGraphExpansions: 9 }),
    ).toEqual({ count: 4 });
    expect(await lookUp('plain', 'l')).toEqual([
      { key: 'love lost', weight: 15, payload: 'q' },
      { key: 'Lucky Theory', weight: 10 },
      { key: 'love', weight: 5, payload: 'p' },
    ]);
    expect([await keys('plain', 'love'), await keys('plain', 'l', { count: 1 }), await keys('plain', 'lost')]).toEqual([
      'love,love lost',
      'love lost',
      '',
    ]);
    await build('plain', 'AnalyzingSuggester', source, { exactFirst: false, preserveSep: false });
    expect([await keys('plain', 'love'), await keys('plain', 'lovel')]).toEqual(['love lost,love', 'love lost']);
  });

  it('takes one analyzer for entries and another for what is typed', async () => {
    await build('split', 'AnalyzingSuggester', source, {
      analyzer: undefined,
      indexAnalyzer: 'StandardAnalyzer',
      queryAnalyzer: analyzer,
    });
    expect([await keys('split', 'en'), await keys('split', 'the ')]).toEqual(['the end', '']);
  });

  it('takes a stop word that is still being typed for the start of a word', async () => {
    const queryAnalyzer = { tokenizer: 'ICU', tokenFilters: ['LowerCase', 'SuggestStop'] };
    await build('stopped', 'InfixSuggester', source, { analyzer: undefined, indexAnalyzer: analyzer, queryAnalyzer });
    expect([await keys('stopped', 'the'), await keys('stopped', 'the ')]).toEqual(['Lucky Theory,the end', '']);
  });

  it.each([
    [{ unicodeAware: true }, 'lvo', 'love lost,love'],
    [{ transpositions: false, maxEdits: 1 }, 'lvoe', ''],
    [{ nonFuzzyPrefix: 0, minFuzzyLength: 4 }, 'dove', 'love lost,love'],
    [{ minFuzzyLength: 4 }, 'lvo', ''],
  ])('forgives mistakes with %j', async (options, text, found) => {
    await build('fuzzy', 'FuzzySuggester', source, options);
    expect(await keys('fuzzy', text)).toBe(found);
  });

  it('marks words anywhere, filters by context, and updates by text', async () => {
    await build('infix', 'InfixSuggester', {
      localFile: fileOf('infix', [15, 'love lost', 'q', 'poem', 'old'], [3, 'not found', '', 'web']),
    });
    const key = [
      [true, 'lo'],
      [false, 've '],
      [true, 'lo'],
      [false, 'st'],
    ].map(([isHit, text]) => ({ isHit, text }));
    expect(await lookUp('infix', 'lo')).toEqual([{ key, weight: 15, payload: 'q' }]);
    expect([
      await keys('infix', 'lo '),
      await keys('infix', 'lost fo'),
      await keys('infix', 'lost fo', { allTermsRequired: true }),
    ]).toEqual(['', 'love lost,not found', '']);
    expect(await keys('infix', 'lost fo', { contexts: ['web', 'none'] })).toBe('not found');

    const localFile = fileOf('more', [10, 'love lost', 'r'], [20, 'love found', '']);
    expect(await index.ok('updateSuggest', { suggestName: 'infix', source: { localFile } })).toEqual({ count: 2 });
    expect(await lookUp('infix', 'love', { highlight: false })).toEqual([
      { key: 'love found', weight: 20 },
      { key: 'love lost', weight: 10, payload: 'r' },
    ]);
    expect(await index.refused('updateSuggest', { suggestName: 'plain', source: { localFile } })).toContain(
      'only an InfixSuggester',
    );
  });

  it('is built from stored fields, and does not follow later changes', async () => {
    await build('stored', 'AnalyzingSuggester', {
      suggestField: 'text',
      weightField: 'weight',
      payloadField: 'note',
      searcher: { indexGen: 1 },
    });
    await build('computed', 'AnalyzingSuggester', { suggestField: 'text', weightExpression: '10 - weight * 2' });
    await index.ok('deleteAllDocuments');
    expect(await lookUp('stored', 'the')).toEqual([
      { key: 'the dog', weight: 2 },
      { key: 'the cat', weight: 1, payload: 'x' },
    ]);
    expect(await lookUp('computed', 'the')).toEqual([
      { key: 'the cat', weight: 7 },
      { key: 'the dog', weight: 6 },
    ]);
  });

  it('keeps the old suggester when a build fails', async () => {
    const request = (localFile) => ({
      suggestName: 'stored',
      class: 'InfixSuggester',
      analyzer,
      source: { localFile },
    });
    expect(await index.refused('buildSuggest', request(fileOf('bad', [1, 'a', ''], ['x', 'b', ''])))).toContain(
      'line 2 is malformed',
    );
    expect(await index.refused('buildSuggest', request('files/absent'))).toContain('no such file');
    expect(await index.refused('buildSuggest', request('files'))).toContain('is not a file');
    expect(await keys('stored', 'the c')).toBe('the cat');
    expect(await index.refused('suggestLookup', { suggestName: '__proto__', text: 'a' })).toContain(
      'was not yet built',
    );
  });
});

describe('durability', () => {
  const index = server.index('kept');
  const root = () => server.scratch.path('state/indices/kept');
  const suggested = async () =>
    (await index.ok('suggestLookup', { suggestName: 's', text: 'wren' })).results.map(({ weight }) => weight);
  let snapshot;

  it('rolls back documents, fields, user data and suggesters to the last commit, and stops', async () => {
    await server.indexWith('kept', FIELDS, [{ id: 'a' }]);
    await index.ok('buildSuggest', {
      suggestName: 's',
      class: 'InfixSuggester',
      analyzer,
      source: { localFile: fileOf('s', [1, 'wren', '']) },
    });
    const userData = JSON.parse('{"__proto__": "x", "step": "1"}');
    expect(await index.ok('setCommitUserData', { userData })).toEqual({});
    expect(await index.ok('commit')).toEqual({ indexGen: 1 });

    await index.add({ id: 'lost' });
    await index.ok('registerFields', { fields: { lost: { type: 'atom' } } });
    await index.ok('updateSuggest', { suggestName: 's', source: { localFile: fileOf('s', [2, 'wren', '']) } });
    await index.ok('setCommitUserData', { userData: { step: '2' } });
    expect(await index.ok('getCommitUserData')).toEqual({ step: '2' });
    expect(await index.ok('rollbackIndex')).toEqual({});
    expect(await index.ok('indexStatus')).toEqual({ status: 'stopped' });
    await index.ok('startIndex');
    expect([await index.values('id'), await index.ok('registerFields'), await suggested()]).toEqual([
      ['a'],
      FIELDS,
      [1],
    ]);
    expect((await server.post('getCommitUserData', { indexName: 'kept' })).text).toBe('{"__proto__":"x","step":"1"}');
  });

  it('pins the last commit in a snapshot', async () => {
    snapshot = await index.ok('createSnapshot', { openSearcher: true });
    expect(snapshot).toMatchObject({ id: expect.stringMatching(/^\d+:\d+:\d+$/), taxonomy: [] });
    const again = await index.ok('createSnapshot');
    await index.ok('releaseSnapshot', { id: again.id });
    await index.ok('updateDocument', { term: { field: 'id', term: 'a' }, fields: { id: 'b' } });
    await index.ok('stopIndex');
    expect(await index.ok('startIndex')).toMatchObject({ numDocs: 1 });
    expect([await index.values('id'), await index.values('id', { searcher: { snapshot: snapshot.id } })]).toEqual([
      ['b'],
      ['a'],
    ]);
  });

  it('commits on shutdown, and has everything after a restart, stopped', async () => {
    await index.ok('addDocument', { fields: { id: 'c' } });
    await index.ok('setCommitUserData', { userData: { step: '3' } });
    await index.ok('updateSuggest', { suggestName: 's', source: { localFile: fileOf('s', [3, 'wren', '']) } });
    const second = await skerry(['compat', 'lucene-server', '-stateDir', server.scratch.path('state'), '--port', '0']);
    expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('Cannot use the state directory') });
    expect(await server.ok('shutdown')).toEqual({});
    expect(await server.command.ended).toMatchObject({ code: 0, stderr: '' });

    await server.start();
    expect(await index.refused('search')).toContain("isn't started");
    await index.ok('startIndex');
    expect([await index.values('id', { searcher: { indexGen: 0 } }), await suggested()]).toEqual([['b', 'c'], [3]]);
    expect(await index.ok('getCommitUserData')).toEqual({ step: '3' });
    expect(await server.index('sorted').ok('settings')).toMatchObject({ indexSort: [{ field: 'id', reverse: true }] });
  });

  it("keeps a snapshot's files until it is released", async () => {
    const searcher = { snapshot: snapshot.id };
    expect([await index.values('id', { searcher }), (await index.ok('getCommitUserData', { searcher })).step]).toEqual([
      ['a'],
      '1',
    ]);
    const files = [
      ...snapshot.index.map((file) => join(root(), 'shard0/index', file)),
      join(root(), 'state', snapshot.state[0]),
    ];
    expect(files.filter(existsSync)).toEqual(files);
    for (const file of files) cpSync(file, file.replace(root(), server.scratch.path('backup')));
    expect(await index.ok('releaseSnapshot', { id: snapshot.id })).toEqual({});
    expect(await index.refused('search', { searcher })).toContain('unrecognized snapshot');
    expect(await index.refused('releaseSnapshot', { id: snapshot.id })).toContain('unrecognized snapshot');
    await index.ok('stopIndex');
    expect(files.filter(existsSync)).toEqual([]);
  });

  it('loses in a crash only what was not committed, and refuses a newer format', async () => {
    await index.ok('startIndex');
    await index.add({ id: 'd' });
    await index.ok('commit');
    await index.add({ id: 'lost' });
    await server.kill('SIGKILL');
    rmSync(server.scratch.path('state/indices/versions'), { recursive: true });
    cpSync(server.scratch.path('backup'), server.scratch.path('state/indices/versions'), { recursive: true });
    const folder = server.scratch.path('state/indices/sorted/state');
    const file = join(folder, readdirSync(folder)[0]);
    writeFileSync(file, readFileSync(file, 'utf8').replace('"format":1', '"format":2'));

    await server.start();
    await index.ok('startIndex');
    expect(await index.values('id')).toEqual(['b', 'c', 'd']);
    expect(await server.index('sorted').refused('startIndex')).toContain(
      'has format 2, and this release of skerry reads format 1',
    );
    await server.index('sorted').ok('deleteIndex');
  });

  it("starts from a copy of a snapshot's files", async () => {
    await server.index('versions').ok('startIndex');
    expect(await server.index('versions').values('id')).toEqual(['a']);
  });
});
