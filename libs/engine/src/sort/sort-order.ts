// What a sort means without a schema, which is all that merging the hits of several parts needs.
import { isKnownLocale } from '../query/locale.js';
import { showValue } from '../schema/json-text.js';
import { checkApart, checkAtMost, checkKind, checkMembers, invalidRequest } from '../search/request-checks.js';
import type { Hit } from '../search/top-hits.js';
import { compareValues, type CompareValues } from './field-value.js';
import type { Sort, SortKey, SortSelector } from './sort.js';

export const SCORE = '_score';
export const INDEX_ORDER = '_doc';

const MAX_KEYS = 32;
const KEPT_COLLATORS = 32;

/** A key with its defaults filled in. */
export interface OrderKey extends SortKey {
  readonly reverse: boolean;
  readonly missing: 'first' | 'last';
  readonly selector: SortSelector;
  /** Names it in errors. */
  readonly subject: string;
  /** As it was given. */
  readonly given: SortKey;
  /** From `locale` or `compare`. */
  readonly ownOrder?: CompareValues;
}

export type CompareHits = (a: Hit, b: Hit) => number;

const byIndexOrder: CompareHits = (a, b) => a.place - b.place || a.doc - b.doc;

export function parseSort(sort: Sort = []): OrderKey[] {
  checkKind('A sort', sort, 'array');
  checkAtMost('sort keys', sort.length, MAX_KEYS);
  return sort.map((key) => parseKey(typeof key === 'string' ? keyNamed(key) : key));
}

function keyNamed(name: string): SortKey {
  return name.startsWith('-') ? { field: name.slice(1), reverse: true } : { field: name };
}

function parseKey(given: SortKey): OrderKey {
  checkMembers('A sort key', given, {
    field: 'string',
    expression: 'string',
    reverse: 'boolean',
    missing: ['first', 'last'],
    selector: ['min', 'max', 'middleMin', 'middleMax'],
    locale: 'string',
    origin: 'object',
    compare: 'function',
  });
  const { field, expression, locale, origin, compare, reverse = false, missing = 'last' } = given;
  const { selector = reverse ? 'max' : 'min' } = given;
  if ((field ?? expression) === undefined) throw invalidRequest('A sort key needs a "field" or an "expression".');
  const subject = `The sort key ${showValue(field ?? expression)}`;
  checkApart(subject, given, 'expression', ['field']);
  checkApart(subject, given, 'locale', ['compare']);
  const ownOrder = locale === undefined ? compare : collationOf(subject, locale);
  if (ownOrder && selector.startsWith('middle')) {
    throw invalidRequest(`${subject} has an order of its own, so its "selector" can only be "min" or "max".`);
  }
  return { field, expression, locale, origin, compare, reverse, missing, selector, subject, given, ownOrder };
}

/** Making a collator takes longer than most searches. */
const collations = new Map<string, CompareValues>();

function collationOf(subject: string, locale: string): CompareValues {
  let collation = collations.get(locale);
  if (!collation) {
    if (!isKnownLocale(locale)) throw invalidRequest(`${subject} has the unknown locale ${showValue(locale)}.`);
    if (collations.size === KEPT_COLLATORS) collations.clear();
    const collator = new Intl.Collator(locale);
    collation = (a, b) => collator.compare(a as string, b as string);
    collations.set(locale, collation);
  }
  return collation;
}

/** The order of hits that have a value for each key. With no keys, it is that of their scores. */
export function hitOrder(keys: readonly OrderKey[]): CompareHits {
  if (keys.length === 0) return (a, b) => b.score - a.score || byIndexOrder(a, b);
  const orders = keys.map(keyOrder);
  return (a, b) => {
    for (const order of orders) {
      const result = order(a, b);
      if (result !== 0) return result;
    }
    return byIndexOrder(a, b);
  };
}

function keyOrder({ field, reverse, missing, ownOrder = compareValues }: OrderKey, index: number): CompareHits {
  const direction = reverse === (field === SCORE) ? 1 : -1;
  if (field === INDEX_ORDER) return (a, b) => direction * byIndexOrder(a, b);
  const missingSide = missing === 'last' ? 1 : -1;
  return (a, b) => {
    const first = a.sort![index];
    const second = b.sort![index];
    if (first === null || second === null) return missingSide * (Number(first === null) - Number(second === null));
    return direction * ownOrder(first, second);
  };
}
