// Sorts matches by looking at their documents, with none of the engine's code for sorting.
import { decodeGeo } from '../../geo/testing/decode-geo.js';
import { encodeGeo, type GeoPoint } from '../../schema/column-value.js';
import type { Random } from '../../testing/random.js';
import type { FieldValue, SortKey, SortValue } from '../sort.js';
import type { Match } from './catalogue.js';

const EARTH_RADIUS = 6_371_008.7714;

const numberIn = ({ item }: Match, field: string): number => Number(item.values[field][0] ?? 0);

/** Each expression that the tests use, as a function. The last is not a number for a negative price. */
export const EXPRESSIONS: Readonly<Record<string, (match: Match) => number>> = {
  'price * 2 - stock': (match) => numberIn(match, 'price') * 2 - numberIn(match, 'stock'),
  '_score + used': (match) => match.score + numberIn(match, 'used'),
  'sqrt(price)': (match) => Math.sqrt(numberIn(match, 'price')),
};

const bytes = new Map<string, Buffer>();
const bytesOf = (text: string): Buffer => bytes.get(text) ?? bytes.set(text, Buffer.from(text)).get(text)!;

export function naturalOrder(a: FieldValue, b: FieldValue): number {
  if (typeof a === 'string') return a === b ? 0 : bytesOf(a).compare(bytesOf(b as string));
  return Number(a > b) - Number(a < b);
}

const byLastCharacter = (a: FieldValue, b: FieldValue): number => naturalOrder(`${a}`.slice(-1), `${b}`.slice(-1));

export function randomKey(random: Random): SortKey {
  const missing = random.pick([undefined, 'first', 'last'] as const);
  const ends = random.pick([undefined, 'min', 'max'] as const);
  const key = random.pick<SortKey>([
    { field: '_score' },
    { field: '_doc' },
    { field: random.pick(['kind', 'author', 'rare']), missing },
    { field: random.pick(['stock', 'added', 'price', 'used']), missing },
    { field: random.pick(['stock', 'added']) },
    {
      field: random.pick(['tags', 'sizes']),
      missing,
      selector: random.pick([ends, 'middleMin', 'middleMax'] as const),
    },
    { field: 'tags', missing, selector: ends, locale: random.pick(['sv', 'de']) },
    { field: random.pick(['author', 'sizes']), missing, selector: ends, compare: byLastCharacter },
    { expression: random.pick(Object.keys(EXPRESSIONS)), missing },
    { field: 'at', missing, origin: { lat: random.integer(-90, 90), lon: random.integer(-180, 180) } },
  ]);
  return { ...key, reverse: random.chance(0.5) };
}

function metres(from: GeoPoint, point: GeoPoint): number {
  const to = decodeGeo(encodeGeo(point));
  const radians = Math.PI / 180;
  const across = Math.cos(from.lat * radians) * Math.cos(to.lat * radians);
  const halfChord =
    Math.sin(((to.lat - from.lat) * radians) / 2) ** 2 + across * Math.sin(((to.lon - from.lon) * radians) / 2) ** 2;
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(halfChord));
}

type Order = (a: FieldValue, b: FieldValue) => number;

function orderOf({ locale, compare }: SortKey): Order {
  if (locale === undefined) return compare ?? naturalOrder;
  const collator = new Intl.Collator(locale);
  return (a, b) => collator.compare(a as string, b as string);
}

function valueOf(match: Match, key: SortKey, order: Order): SortValue {
  const { field = '', expression, origin, selector = key.reverse ? 'max' : 'min' } = key;
  if (field === '_score') return match.score;
  if (field === '_doc') return match.doc;
  if (expression) return Number.isNaN(EXPRESSIONS[expression](match)) ? null : EXPRESSIONS[expression](match);
  if (origin) return match.item.at.length > 0 ? Math.min(...match.item.at.map((point) => metres(origin, point))) : null;

  const all = match.item.values[field];
  const values = (typeof all[0] === 'string' ? [...new Set(all)] : all).toSorted(naturalOrder);
  if (selector === 'min') return values.sort(order)[0] ?? null;
  if (selector === 'max') return values.sort((a, b) => order(b, a))[0] ?? null;
  return values[selector === 'middleMin' ? (values.length - 1) >> 1 : values.length >> 1] ?? null;
}

/** The matches in order, each with its sort values. */
export function sortMatches(matches: readonly Match[], keys: readonly SortKey[]): Match[] {
  const orders = keys.map(orderOf);
  const indexOrder = (a: Match, b: Match): number => a.place - b.place || a.doc - b.doc;
  const compareBy = (a: Match, b: Match, i: number): number => {
    const { field, reverse, missing } = keys[i];
    const first = a.sort![i];
    const second = b.sort![i];
    if (first === null && second === null) return 0;
    if (first === null || second === null) return (first === null) === (missing === 'first') ? -1 : 1;
    const order =
      field === '_doc' ? indexOrder(a, b) : field === '_score' ? b.score - a.score : orders[i](first, second);
    return reverse ? -order : order;
  };
  return matches
    .map((match) => ({ ...match, sort: keys.map((key, i) => valueOf(match, key, orders[i])) }))
    .sort((a, b) => keys.reduce((order, _, i) => order || compareBy(a, b, i), 0) || indexOrder(a, b));
}

/** What two right answers share: a distance only to about a metre, since there are several ways to work it out. */
export function comparable(
  { place, doc, sort }: Pick<Match, 'place' | 'doc' | 'sort'>,
  keys: readonly SortKey[],
): unknown {
  return {
    place,
    doc,
    sort: sort?.map((value, i) => (keys[i].origin && value !== null ? Math.round(Number(value)) : value)),
  };
}
