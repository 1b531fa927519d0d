// Random documents with every kind of sortable field, laid out in every way that an index can be.
import { LocalSearcher } from '../../multi/local-searcher.js';
import { MultiSearcher } from '../../multi/multi-searcher.js';
import type { Searchable } from '../../multi/searchable.js';
import type { Query } from '../../query/query.js';
import { MAX_LONG, MIN_LONG, type GeoPoint } from '../../schema/column-value.js';
import { prepareDocument } from '../../schema/prepare-document.js';
import { Schema, type SchemaDefinition } from '../../schema/schema.js';
import type { Hit } from '../../search/top-hits.js';
import type { Leaf } from '../../segment/leaf.js';
import { buildLeaves } from '../../segment/testing/build-segment.js';
import type { Random } from '../../testing/random.js';
import type { FieldValue } from '../sort.js';

export const CATALOGUE: SchemaDefinition = {
  fields: {
    body: { type: 'text' },
    kind: { type: 'keyword' },
    author: { type: 'keyword' },
    tags: { type: 'keyword' },
    shelf: { type: 'keyword' },
    rare: { type: 'keyword' },
    sizes: { type: 'long' },
    stock: { type: 'long' },
    added: { type: 'date' },
    price: { type: 'double' },
    used: { type: 'boolean' },
    at: { type: 'geo' },
  },
};

export interface Item {
  readonly id: string;
  readonly body: string;
  readonly at: GeoPoint[];
  readonly values: Readonly<Record<string, FieldValue[]>>;
}

/** A match, with the document that it is. */
export interface Match extends Hit {
  readonly item: Item;
}

export interface Layout {
  readonly searcher: Searchable;
  /** From a plain search, which other tests hold to the oracle. */
  readonly matches: (query: Query) => Promise<Match[]>;
}

const WORDS = ['the', 'finch', 'island', 'pigeon', 'coral', 'reef', 'beagle', 'worm', 'orchid', 'barnacle'];
/** Orders by bytes, by UTF-16 and by locale all differ on these, and a collator holds the two `é` equal. */
const TAGS = ['a', 'B', 'z', 'ä', 'é', 'e\u0301', '\u{1F426}', '\uFFFD', '', '__proto__', 'Öl', 'ab'];
const SHELVES = ['a', 'a-b', 'b', 'c'];
const SIZES = [MIN_LONG, MAX_LONG, 2n ** 53n + 1n, 2n ** 53n + 2n, -1, 0, 1, 2, 300, 70_000, 2 ** 40];
export const FIRST_DAY = Date.UTC(2020, 0, 1);
export const HOUR = 3_600_000;

export function randomItems(random: Random, count: number): Item[] {
  const maybe = <T>(chance: number, value: T): T[] => (random.chance(chance) ? [value] : []);
  const point = (): GeoPoint => ({ lat: random.fraction() * 180 - 90, lon: random.fraction() * 360 - 180 });
  return Array.from({ length: count }, (_, index) => ({
    id: `d${index}`,
    body: random.list(1, 6, () => WORDS[random.skewed(WORDS.length)]).join(' '),
    at: random.list(0, 2, point),
    values: {
      kind: [`k${random.skewed(4)}`],
      author: maybe(0.9, `a${random.chance(0.5) ? random.skewed(300) : random.integer(0, 300)}`),
      tags: random.list(0, 4, () => random.pick(TAGS)),
      shelf: random.list(0, 3, () => random.list(1, 3, () => random.pick(SHELVES)).join('/')),
      rare: maybe(0.002, `r${random.integer(0, 2)}`),
      sizes: random.list(0, 4, () => random.pick(SIZES)),
      stock: [random.skewed(1000)],
      added: [FIRST_DAY + ((index + random.integer(0, 40)) >> 3) * HOUR],
      price: maybe(0.8, random.integer(-40, 400) / 4),
      used: maybe(0.9, random.chance(0.3)),
    },
  }));
}

export function randomMatching(random: Random): Query {
  const word = (): Query => ({ type: 'term', field: 'body', term: random.pick(WORDS) });
  return random.pick<Query>([
    { type: 'all' },
    word(),
    { type: 'boolean', should: [word(), word(), word()] },
    { type: 'boolean', must: [word(), word()], should: [word()] },
    { type: 'join', query: { type: 'boolean', must: [word(), word()] }, from: 'author', to: 'author' },
    { type: 'phrase', field: 'body', terms: [random.pick(WORDS), random.pick(WORDS)] },
  ]);
}

export const LAYOUTS = ['one segment', 'segments with deletes', 'sorted segments', 'nested parts'] as const;

export function layOut(name: (typeof LAYOUTS)[number], items: readonly Item[], random: Random): Layout {
  const schema = new Schema({ ...CATALOGUE, ...(name === 'sorted segments' && { indexSort: ['kind', '-price'] }) });
  const documents = items.map(({ values, ...rest }) => prepareDocument(schema, { ...rest, ...values }));
  const deleted = new Set([...items.keys()].filter(() => random.chance(0.15)));
  const starts = [0, 0.001, 0.05, 0.6, 0.7].map((share) => Math.ceil(share * items.length));
  const built = name === 'one segment' ? buildLeaves(documents, [0]) : buildLeaves(documents, starts, deleted);
  const leaves: Leaf[] = built.map((leaf, place) => ({ ...leaf, place }));
  const part = (...places: number[]) => new LocalSearcher({ schema, leaves: places.map((place) => leaves[place]) });
  const whole = part(...leaves.keys());
  const byId = new Map(items.map((item) => [item.id, item]));
  const itemsByPlace = leaves.map(({ segment }) =>
    Array.from({ length: segment.maxDoc }, (_, doc) => byId.get(segment.idOf(doc))!),
  );
  return {
    searcher:
      name === 'nested parts'
        ? new MultiSearcher([new MultiSearcher([part(4), part(), part(0, 2)]), part(1, 3)])
        : whole,
    async matches(query) {
      const { hits } = await whole.search(query, { limit: Infinity });
      return hits.map((hit) => ({ ...hit, item: itemsByPlace[hit.place][hit.doc] }));
    },
  };
}
