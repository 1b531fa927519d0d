/** All that the page shows, as its URL holds it. An empty text is an absent parameter. */
export interface Address {
  readonly view: 'search' | 'status';
  readonly index: string;
  readonly query: string;
  readonly syntax: 'simple' | 'lucene';
  readonly sort: string;
  readonly filters: readonly Filter[];
  /** The id of the open document. */
  readonly doc: string;
}

/** One chosen option of a facet. */
export interface Filter {
  readonly field: string;
  readonly key: string;
}

const FILTER_PREFIX = 'f.';

export function parseAddress(search: string): Address {
  const parameters = new URLSearchParams(search);
  const text = (name: string) => parameters.get(name) ?? '';
  return {
    view: text('view') === 'status' ? 'status' : 'search',
    index: text('index'),
    query: text('q'),
    syntax: text('syntax') === 'lucene' ? 'lucene' : 'simple',
    sort: text('sort'),
    filters: [...parameters]
      .filter(([name]) => name.startsWith(FILTER_PREFIX))
      .map(([name, key]) => ({ field: name.slice(FILTER_PREFIX.length), key })),
    doc: text('doc'),
  };
}

export const HOME = parseAddress('');

/** A URL relative to the page. */
export function printAddress({ view, index, query, syntax, sort, filters, doc }: Address): string {
  const parameters = new URLSearchParams();
  if (view !== HOME.view) parameters.set('view', view);
  if (index) parameters.set('index', index);
  if (query) parameters.set('q', query);
  if (syntax !== HOME.syntax) parameters.set('syntax', syntax);
  for (const { field, key } of filters) parameters.append(FILTER_PREFIX + field, key);
  if (sort) parameters.set('sort', sort);
  if (doc) parameters.set('doc', doc);
  return parameters.size > 0 ? `?${parameters.toString()}` : './';
}
