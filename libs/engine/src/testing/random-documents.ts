import { MAX_LONG, MIN_LONG } from '../schema/column-value.js';
import { prepareDocument } from '../schema/prepare-document.js';
import type { PreparedDocument } from '../schema/prepared-document.js';
import { Schema } from '../schema/schema.js';
import type { Random } from './random.js';

export const TEST_SCHEMA = new Schema({
  fields: {
    body: { type: 'text' },
    title: { type: 'text' },
    prose: { type: 'text', analyzer: 'english', lazy: true },
    tag: { type: 'keyword' },
    count: { type: 'long' },
    price: { type: 'double' },
    when: { type: 'date' },
    flag: { type: 'boolean' },
    place: { type: 'geo' },
    extra: { type: 'stored' },
  },
  defaultFields: ['body'],
});

/** Few letters, so that words share prefixes and lie within two edits. The last two sort differently in UTF-16. */
export const LETTERS = [...'aaabbccdeeilnorst', 'é', 'ж', 'ｚ', '𐐨'];
const ENGLISH = 'the of and a run runs running dog dogs quick quickly search searched index it is fox'.split(' ');
const DAY = 86_400_000;

/** From 1 to `max`, with each order of magnitude as likely as the next. */
export const randomSize = (random: Random, max: number): number => random.skewed(max) + 1;

/**
 * Documents for `TEST_SCHEMA` with the ids `d0`, `d1`… Words follow Zipf's law, so some are in most documents and
 * many in one. Others come in runs of neighbouring documents, which makes dense and sparse stretches in one list.
 */
export function randomDocuments(random: Random, count: number): PreparedDocument[] {
  const vocabulary = Array.from({ length: 20 + Math.ceil(count * random.pick([0.05, 0.5, 1])) }, () =>
    random.list(1, random.pick([3, 5, 9]), () => random.pick(LETTERS)).join(''),
  );
  const usualLength = random.pick([4, 12, 30]);
  let topic = vocabulary[0];

  const word = (): string => vocabulary[random.skewed(vocabulary.length)];
  const text = (maxWords: number, next = word): string => random.list(0, maxWords, next).join(' ');
  const some = <T>(probability: number, make: () => T): T | T[] | undefined => {
    if (!random.chance(probability)) return undefined;
    return random.chance(0.15) ? random.list(0, 3, make) : make();
  };
  const body = (): string => {
    if (random.chance(0.005)) return text(1500);
    // Few words, often repeated: high frequencies, and the hard cases of sloppy phrases.
    if (random.chance(0.05)) return text(40, () => vocabulary[random.skewed(3)]);
    return `${text(usualLength)} ${random.chance(0.8) ? topic : ''} ${random.chance(0.9) ? vocabulary[0] : ''}`;
  };

  return Array.from({ length: count }, (_, doc) => {
    if (random.chance(0.003)) topic = random.pick(vocabulary);
    return prepareDocument(TEST_SCHEMA, {
      id: `d${doc}`,
      body: some(0.97, body),
      title: some(0.6, () => text(4).toUpperCase()),
      prose: some(0.2, () => text(12, () => random.pick(ENGLISH))),
      tag: some(0.7, () => (random.chance(0.05) ? text(2).toUpperCase() : word())),
      count: some(0.9, () => randomLong(random)),
      price: some(0.5, () =>
        random.chance(0.02) ? random.pick([1e300, -1e300, 5e-324]) : random.integer(-99, 99) / 4,
      ),
      when: some(0.5, () => new Date(Date.UTC(2024, 0) + (doc + random.integer(0, 48)) * (DAY / 24))),
      flag: some(0.5, () => random.chance(0.8)),
      place: some(0.05, () => ({ lat: random.integer(-90, 90), lon: random.integer(-180, 180) })),
      extra: some(0.05, () => ({ note: text(3) })),
    });
  });
}

function randomLong(random: Random): number | bigint {
  if (random.chance(0.01)) return random.pick([MIN_LONG, MAX_LONG, 2n ** 53n + 1n]);
  return random.skewed(1000) * (random.chance(0.2) ? -1 : 1);
}

/** None, a few, many or nearly all of the document numbers below `count`. */
export function randomDeletions(random: Random, count: number): Set<number> {
  const share = random.pick([0, 0.01, 0.3, 0.95]);
  return new Set([...Array(count).keys()].filter(() => random.chance(share)));
}
