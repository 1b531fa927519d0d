import { expect, test } from 'vitest';
import { HOME, parseAddress } from '../address/address.js';
import { MOST_OPTIONS, optionsOf } from '../profile/facets.js';
import { filesProfile } from '../profile/files-profile.js';
import { searchRequest, toggled } from './search-request.js';

const profile = filesProfile({ fields: { contents: { type: 'text' } }, defaultFields: ['contents'] });
const [type, folder, , modified] = profile.facets;
const requestFor = (address) => searchRequest(parseAddress(address), profile, new Date(2024, 2, 10, 15).getTime());

test('filters become drill-downs, and a folder is opened to its children', () => {
  const { drillDown, facets } = requestFor('?f.extension=pdf&f.extension=md&f.folder=a/b&f.modified=week');
  expect(drillDown).toEqual([
    { field: 'extension', value: 'pdf' },
    { field: 'extension', value: 'md' },
    { field: 'folder', path: ['a', 'b'] },
    { field: 'modified', range: { gte: new Date(2024, 2, 3).getTime() } },
  ]);
  expect(facets.folder.path).toEqual(['a', 'b']);
});

test('what an edited address gets wrong is left out', () => {
  expect(requestFor('?q=a&f.other=1&f.modified=never&f.folder=&sort=other')).toEqual(requestFor('?q=a'));
});

test('files are listed newest first, until something is typed', () => {
  expect(['', '?q=+', '?q=a', '?q=a&sort=size'].map((address) => requestFor(address).sort?.[0])).toEqual([
    '-modified',
    '-modified',
    undefined,
    'size',
  ]);
});

test('types add up, and a second date replaces the first', () => {
  const choose = (...steps) =>
    steps.reduce((filters, [facet, key]) => toggled(filters, facet, key), HOME.filters).map(({ key }) => key);
  expect(choose([type, 'pdf'], [modified, 'week'], [type, 'md'], [modified, 'year'])).toEqual(['pdf', 'md', 'year']);
  expect(choose([type, 'pdf'], [type, 'md'], [type, 'pdf'])).toEqual(['md']);
});

test('a facet offers what leads somewhere, and what is chosen', () => {
  const keys = (...given) => optionsOf(...given).map(({ key }) => key);
  const counts = (byValue) => Object.entries(byValue).map(([value, count]) => ({ value, count }));
  expect(keys(type, counts({ md: 2, txt: 0 }), ['pdf'])).toEqual(['md', 'pdf']);
  expect(keys(folder, counts({ '': 3, c: 1 }), ['a/b'])).toEqual(['a/b/c']);
  const unique = Array.from({ length: MOST_OPTIONS }, (_, value) => ({ value, count: 1 }));
  expect(keys(type, unique, [])).toEqual([]);
});
