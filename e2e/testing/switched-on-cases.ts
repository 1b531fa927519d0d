import { beforeAll, expect, test, vi } from 'vitest';
import { type Site } from './site.js';

const PAGE = 'https://app.example';

/** Variables, so that every process of a cluster can be given them. */
export const SWITCHED_ON = {
  SKERRY_REINDXR_INDEX: 'files',
  SKERRY_MINI_TEXT_INDEXER_INDEX: 'files',
  SKERRY_PATTERN: String.raw`TICKET-\d+`,
  SKERRY_ALLOWED_ORIGINS: `${PAGE}/`,
};

/** The routes of reindxr and Mini Text Indexer, side by side with skerry's own. */
export function switchedOnCases(site: Site): void {
  const get = (path: string, headers = {}) => site.searcher.call('GET', path, undefined, headers);

  beforeAll(async () => {
    site.scratch.write('docs/notes/a.txt', 'The finches of TICKET-7.');
    site.scratch.write('docs/notes/a.txt.metadata', 'author=Ada');
    await site.follow(['docs'], { env: SWITCHED_ON });
    await vi.waitFor(async () => expect((await get('/search/finch')).body).toHaveLength(1), 90_000);
  });

  test("reindxr's routes answer", async () => {
    const result = { id: 'notes/a.txt', metadata: { author: 'Ada' } };
    const matches = ['The <span class="highlight0">finches</span> of TICKET-7.'];
    expect((await get('/search/finch')).body).toEqual([{ ...result, matches: [] }]);
    for (const path of ['/snippets/finch', '/snippets/notes%2Fa.txt/finch', '/hl/notes%2Fa.txt/finch'])
      expect((await get(path)).body).toEqual([{ ...result, matches }]);
  });

  test("Mini Text Indexer's routes answer", async () => {
    const matches = [{ location: 15, match: 'TICKET-7', captures: [] }];
    const term = { key: 'TICKET-7', documents: [{ documentName: 'notes/a.txt', matches }] };
    expect((await get('/search?term=ket')).body).toEqual([term]);
    expect((await get('/getterm?term=ticket-7')).body).toEqual(term);
    expect((await get('/version')).body).toBe('v1.0.0');
  });

  test("other paths are skerry's", async () => {
    expect((await get('/nothing')).body.code).toBe('route-not-found');
  });

  test('a page of an allowed origin may search, and no other page may', async () => {
    const asking = { 'access-control-request-method': 'POST', 'access-control-request-headers': 'authorization' };
    const preflight = (origin: string, path: string) =>
      site.searcher.call('OPTIONS', path, undefined, { origin, ...asking });
    for (const path of ['/search/finch', '/search?term=ket', '/v1/indexes/files/search']) {
      for (const { status, headers } of [await preflight(PAGE, path), await get(path, { origin: PAGE })])
        expect([status, headers.get('access-control-allow-origin'), headers.get('vary')]).toEqual([
          200,
          PAGE,
          'origin',
        ]);
      expect((await preflight(PAGE, path)).headers.get('access-control-allow-headers')).toBe('authorization');
      const origin = 'https://other.example';
      for (const { status, headers } of [await preflight(origin, path), await get(path, { origin })])
        expect([status, headers.get('access-control-allow-origin')]).toEqual([403, null]);
    }
    expect((await site.watcher.call('DELETE', '/v1/indexes/files', undefined, { origin: PAGE })).status).toBe(403);
  });
}
