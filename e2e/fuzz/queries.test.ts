import { decodePlainData, encodePlainData, parseSearchRequest, parseSuggestRequest } from '@skerry/api';
import { type Query, resolveQuery } from '@skerry/engine';
import { checkResolvedQuery } from '@skerry/engine/internal';
import { expect } from 'vitest';
import { LeafSearcher } from '../../libs/engine/dist/multi/leaf-searcher.js';
import { decodeCursor, encodeCursor } from '../../services/searcher/src/search/cursor.js';
import { planSearch } from '../../services/searcher/src/search/search-plan.js';
import { fuzzWatched } from './testing/fuzz.js';
import { mutateData, mutateText, partsOf } from './testing/mutations.js';
import {
  EXPRESSIONS,
  openSampleIndex,
  QUERY_OBJECTS,
  QUERY_TEXTS,
  SCHEMA,
  SEARCHES,
  SUGGESTIONS,
} from './testing/samples.js';

// It is synchronous, so a hang in it can be ended.
const searcher = new LeafSearcher(await openSampleIndex());

const LIMITS = { maxBytes: 65_536, maxClauses: 1024, maxDepth: 64 };
const PARTS = partsOf([...QUERY_OBJECTS, ...SEARCHES, ...SUGGESTIONS]);
const QUERY_PIECES = String.raw`( ) [ ] { } " / * ? ~ ^ : \ + - ! && || < > = , | a body: count: when: tag: \u`
  .split(' ')
  .concat(' AND ', ' OR ', ' NOT ', ' TO ', ' ', '(a ');

function resolve(query: unknown, options = {}): Query {
  const resolved = resolveQuery(query, { schema: SCHEMA, allowLeadingWildcard: true, ...LIMITS, ...options });
  // What one searcher has read, its peers have to take.
  expect(() => checkResolvedQuery(decodePlainData(encodePlainData(resolved)), LIMITS)).not.toThrow();
  return resolved;
}

const find = (query: Query) =>
  searcher.search(query, { limit: 2, count: true, fetch: { explain: true, highlight: ['body'] } });

function plan(body: unknown) {
  const settings = { maxLimit: 10_000, maxAnswerBytes: 1 << 20 };
  const request = parseSearchRequest(body);
  const { query, ranking, page, fetch } = planSearch(
    request,
    SCHEMA,
    settings,
    (_name, given) => given && resolve(given),
  );
  return { request, search: (after?) => searcher.search(query, { ...ranking, ...page, fetch, after }) };
}

fuzzWatched('the classic syntax', {
  cases: 150,
  make: (random) => mutateText(random, random.pick(QUERY_TEXTS), QUERY_PIECES),
  run: (text) => find(resolve(text)),
});

fuzzWatched('the simple syntax, which never fails', {
  cases: 100,
  neverFails: true,
  make: (random) => mutateText(random, random.pick(QUERY_TEXTS), QUERY_PIECES),
  run: (text, random) => find(resolve(text, { syntax: 'simple', prefixLast: random.chance(0.5) })),
});

fuzzWatched('regular expressions', {
  cases: 100,
  make: (random) =>
    mutateText(random, random.pick(['(a|b.)*[^c-e\\d]+"x"?', 'w<01-20>{2,3}', '~(a@)&#|\\W']), [
      ...'()[]{}<>|&~*+?.^-,"\\@#a9',
      '{99}',
      '(a|',
    ]),
  run: (pattern) => find(resolve({ type: 'regexp', field: 'body', pattern })),
});

fuzzWatched('expressions', {
  cases: 150,
  make: (random) =>
    mutateText(random, random.pick(EXPRESSIONS), [...`()[]'",.?:!~-+*/%<>=&|^e0x `, 'abs(', 'count', '+1', '1?1:']),
  run: (expression) => find(resolve({ type: 'functionScore', query: 'ash', expression })),
});

fuzzWatched('query objects', {
  cases: 500,
  make: (random) =>
    random.list(0, 2, () => 0).reduce((query) => mutateData(random, query, PARTS), random.pick(QUERY_OBJECTS)),
  run: (query) => find(resolve(query)),
});

fuzzWatched('search requests', {
  cases: 300,
  make: (random) =>
    mutateData(random, { ...random.pick(SEARCHES), ...(random.chance(0.5) && random.pick(SEARCHES)) }, PARTS),
  run: (body) => plan(body).search(),
});

fuzzWatched('suggestion requests', {
  cases: 100,
  make: (random) => mutateData(random, random.pick(SUGGESTIONS), PARTS),
  run(body) {
    const { filter, ...request } = parseSuggestRequest(body);
    return searcher.suggest({ ...request, filter: filter && resolve(filter) });
  },
});

// Nothing signs a cursor, so whoever has one can change what is in it.
fuzzWatched('cursors', {
  cases: 150,
  make(random) {
    const body = random.pick(SEARCHES.slice(0, 4));
    const { request, search } = plan(body);
    const cursor = encodeCursor({ generation: 1, seen: 1, after: search().hits[0] }, 'uid', request);
    const [format, encoded] = cursor.split('.');
    if (random.chance(0.2)) return { body, cursor: mutateText(random, cursor, [...'.A_-=9']) };
    const parts = decodePlainData(Buffer.from(encoded, 'base64url'));
    return { body, cursor: `${format}.${encodePlainData(mutateData(random, parts, PARTS)).toString('base64url')}` };
  },
  run({ body, cursor }) {
    const { request, search } = plan(body);
    return search(decodeCursor(cursor, 'uid', request).after);
  },
});
