import type { FacetCount, FieldValue, SearchRequest } from '@skerry/client';
import { midnight } from '../text/format.js';

type FacetRequest = NonNullable<SearchRequest['facets']>[string];
type DrillDown = NonNullable<SearchRequest['drillDown']>[number];
type Bounds = NonNullable<DrillDown['range']>;

/** A way to narrow a search. Each of its options has a key, which is what the address holds. */
export interface Facet {
  readonly field: string;
  readonly title: string;
  /** Whether several options can be chosen, or one, or a place in a tree. */
  readonly choice: 'many' | 'one' | 'path';
  readonly request: (chosen: readonly string[], now: number) => FacetRequest;
  /** Nothing for a key that is no option, as an edited address may have. */
  readonly drillDown: (key: string, now: number) => DrillDown | undefined;
  readonly label: (key: string) => string;
}

export interface FacetOption {
  readonly key: string;
  readonly count: number;
  readonly isChosen: boolean;
}

export const MOST_OPTIONS = 30;

interface Values {
  readonly label?: Facet['label'];
  /** The value that a key stands for, if any. Default: the key itself. */
  readonly parse?: (key: string) => FieldValue | undefined;
  readonly order?: FacetRequest['order'];
}

export function valueFacet(
  field: string,
  title: string,
  { label = String, parse = String, order }: Values = {},
): Facet {
  return {
    field,
    title,
    label,
    choice: 'many',
    request: () => ({ limit: MOST_OPTIONS, order }),
    drillDown: (key) => {
      const value = parse(key);
      return value === undefined ? undefined : { field, value };
    },
  };
}

export function pathFacet(field: string, title: string): Facet {
  return {
    field,
    title,
    choice: 'path',
    request: ([chosen]) => ({ limit: MOST_OPTIONS, path: chosen?.split('/') ?? [] }),
    drillDown: (key) => (key ? { field, path: key.split('/') } : undefined),
    label: (key) => key.slice(key.lastIndexOf('/') + 1),
  };
}

interface Ranges {
  readonly keys: readonly string[];
  readonly boundsOf: (key: string, now: number) => Bounds | undefined;
}

export function rangeFacet(
  facet: Pick<Facet, 'field' | 'title' | 'choice' | 'label'>,
  { keys, boundsOf }: Ranges,
): Facet {
  return {
    ...facet,
    request: (chosen, now) => ({
      ranges: [...new Set([...keys, ...chosen])].map((key) => ({ label: key, ...boundsOf(key, now) })),
    }),
    drillDown: (key, now) => {
      const range = boundsOf(key, now);
      return range && { field: facet.field, range };
    },
  };
}

const AGES = new Map([
  ['today', { label: 'Today', days: 0 }],
  ['week', { label: 'Past week', days: 7 }],
  ['month', { label: 'Past month', days: 31 }],
  ['year', { label: 'Past year', days: 365 }],
  ['older', { label: 'Over a year ago', days: 365 }],
]);

export function ageFacet(field: string, title: string): Facet {
  const boundsOf = (key: string, now: number) => {
    const age = AGES.get(key);
    return age && { [key === 'older' ? 'lt' : 'gte']: midnight(now, age.days) };
  };
  const label = (key: string) => AGES.get(key)?.label ?? key;
  return rangeFacet({ field, title, choice: 'one', label }, { keys: [...AGES.keys()], boundsOf });
}

/** The options that lead somewhere, and those that are chosen, so that they can be let go. */
export function optionsOf(facet: Facet, counts: readonly FacetCount[], chosen: readonly string[]): FacetOption[] {
  if (facet.choice === 'path') {
    const parent = chosen.length > 0 ? `${chosen[0]}/` : '';
    // The files at the top have an empty folder.
    const named = counts.filter(({ value }) => value !== '');
    return named.map(({ value, count }) => ({ key: parent + String(value), count, isChosen: false }));
  }
  const found = new Map(counts.map(({ value, count }) => [String(value), count]));
  for (const key of chosen) if (!found.has(key)) found.set(key, 0);
  const options = Array.from(found, ([key, count]) => ({ key, count, isChosen: chosen.includes(key) }));
  // Where every document has a value of its own, such as a URL, the values are no way to narrow a search.
  const areUnique = counts.length === MOST_OPTIONS && counts.every(({ count }) => count === 1);
  return options.filter(({ count, isChosen }) => isChosen || (count > 0 && !areUnique));
}
