// What the committed stores and indexes hold. Those of a release are never made again, so only add to this file in ways
// that leave them right.
const COLORS = ['red', 'green', 'blue', 'black', 'white'];
const WORDS = ['finches', 'beak', 'island', 'seed', 'drought', 'ground', 'cactus', 'song', 'nest', 'rain', 'lava'];
/** More than a block of a column, and so many blocks of postings and of terms. */
const COUNT = 1100;

export const FIELDS = {
  body: { type: 'text', analyzer: 'english' },
  title: { type: 'text', languageField: 'lang' },
  plain: { type: 'text', positions: false, norms: false },
  tags: { type: 'text', analyzer: { tokenizer: 'whitespace', filters: ['delimitedPayload'] } },
  hidden: { type: 'text', stored: false, similarity: { type: 'classic' } },
  notes: { type: 'text', lazy: true },
  lang: { type: 'keyword' },
  colors: { type: 'keyword' },
  key: { type: 'keyword', binary: true },
  n: { type: 'long' },
  big: { type: 'long' },
  weight: { type: 'double' },
  seen: { type: 'date', resolution: 'day' },
  flies: { type: 'boolean' },
  at: { type: 'geo' },
  extra: { type: 'stored' },
  chick: { type: 'keyword' },
} as const;

function bird(n: number) {
  const words = WORDS.filter((_, place) => n % (place + 1) === 0);
  return {
    id: `b${n}`,
    n,
    body: [...words, ...(n % 4 === 0 ? words : []), `ring${n % 50}`].join(' '),
    colors: COLORS.filter((_, place) => (n + 1) % (place + 2) === 0),
    weight: n / 8 - 20,
    flies: n % 3 === 0,
    at: { lat: (n % 170) - 85, lon: (n % 350) - 175 },
    ...(n % 2 === 0 && { seen: new Date(Date.UTC(2020, 0, 1 + (n % 365), 12)).toISOString(), plain: words.join(' ') }),
    ...(n % 10 === 0 && { lang: n % 20 ? 'de' : 'en', title: n % 20 ? 'Kleine Häuser' : 'Little houses' }),
    ...(n % 25 === 0 && {
      tags: `rare|${n / 50} shy`,
      hidden: 'secret',
      notes: `Ringed as ${n} 🐦`,
      extra: { ring: [n] },
    }),
    ...(n % 100 === 0 && { key: Buffer.of(255, 0, n / 100).toString('base64'), big: `${2n ** 62n + BigInt(n)}` }),
  };
}

export type Bird = ReturnType<typeof bird> & { _children?: { chick: string }[] };

export const FIRST: Bird[] = Array.from({ length: COUNT }, (_, n) => bird(n));
/** They replace three of the first. */
export const LATER: Bird[] = [1, 2, 3].map((n) => ({
  ...bird(n),
  _children: [{ chick: 'older' }, { chick: `c${n}` }],
}));
/** Enough for a file of deletions in each shard. */
export const DELETED = FIRST.filter(({ n }) => n % 11 === 7).map(({ id }) => id);
/** In a store, the log still has these to apply. */
export const LAST = {
  added: bird(COUNT),
  deleted: 'b5',
  deletedByQuery: { type: 'range', field: 'n', gte: 1090, lte: 1095 },
};

export const LIVE: Bird[] = [
  ...new Map([...FIRST, ...LATER, LAST.added].map((each) => [each.id, each])).values(),
].filter(({ id, n }) => !DELETED.includes(id) && id !== LAST.deleted && !(n >= 1090 && n <= 1095));

/** Between them they read every part of a segment. Each comes with the test, in plain code, of what it must match. */
export const SEARCHES: [query: string | object, matches: (bird: Bird) => unknown][] = [
  ['body:finch', () => true],
  ['body:lava', ({ n }) => n % 11 === 0],
  ['body:ring7', ({ n }) => n % 50 === 7],
  ['body:ring4*', ({ n }) => `${n % 50}`.startsWith('4')],
  ['body:"beak island seed"', ({ n }) => n % 12 === 0],
  ['title:haus', ({ lang }) => lang === 'de'],
  ['title:little', ({ lang }) => lang === 'en'],
  ['plain:cactus', ({ n }) => n % 14 === 0],
  ['hidden:secret', ({ hidden }) => hidden],
  ['notes:ringed', ({ notes }) => notes],
  ['colors:blue', ({ colors }) => colors.includes('blue')],
  [{ type: 'match', field: 'key', text: '/wAD' }, ({ n }) => n === 300],
  [`big:[${2n ** 62n + 1n} TO ${2n ** 62n + 200n}]`, ({ n }) => n === 100 || n === 200],
  ['n:[1000 TO 1050]', ({ n }) => n >= 1000 && n <= 1050],
  ['weight:[-1.5 TO 0.25]', ({ weight }) => weight >= -1.5 && weight <= 0.25],
  ['seen:2020-02', ({ seen }) => seen?.startsWith('2020-02')],
  ['flies:true', ({ flies }) => flies],
  [
    { type: 'geoBox', field: 'at', minLat: 0.5, maxLat: 40.5, minLon: -100.5, maxLon: 100.5 },
    ({ at: { lat, lon } }) => lat > 0 && lat <= 40 && Math.abs(lon) <= 100,
  ],
  [{ type: 'toParent', query: 'chick:c2' }, ({ n }) => n === 2],
  [
    {
      type: 'functionScore',
      query: { type: 'payloadTerm', field: 'tags', term: 'rare', function: 'max', withTermScore: false },
      expression: '_score',
      minScore: 10.25,
    },
    ({ n, tags }) => tags && n / 50 > 10.25,
  ],
];

export const idsOf = (birds: readonly { id: string }[]) => birds.map(({ id }) => id).sort();

/** As it is given back: without the field that is not stored. */
export const asStored = (bird: Bird) => ({ ...bird, hidden: undefined });
