// What the committed state directories of `compat lucene-server` hold. Those of a release are never made again.
const stored = (type: string, rest = {}) => ({ type, store: true, search: true, sort: true, ...rest });
const chain = { tokenizer: 'Whitespace', tokenFilters: ['LowerCase', 'PorterStem'], positionIncrementGap: 1 };

/** They are saved as they were sent, so each release has to make the same engine fields of them. */
export const FIELDS = {
  id: stored('atom'),
  body: { type: 'text', highlight: true, analyzer: 'EnglishAnalyzer' },
  names: { type: 'text', store: true, multiValued: true, facet: 'flat', analyzer: chain },
  shelf: { type: 'atom', search: false, facet: 'hierarchy' },
  count: stored('int'),
  serial: stored('long'),
  share: stored('float'),
  mass: stored('double'),
  flies: stored('boolean'),
  seen: stored('datetime', { dateTimeFormat: 'dd/MM/yyyy' }),
  note: { type: 'atom', search: false, store: true },
  at: { type: 'latlon', search: true },
  twice: { type: 'virtual', expression: 'count * 2' },
};

export const SETTINGS = { indexSort: [{ field: 'count', reverse: true }] };

/** The values of the wren that can be retrieved. */
export const WREN = {
  id: 'wren',
  body: 'A wren was singing',
  names: ['Jenny Wren', 'Stumpy'],
  count: 3,
  serial: 2 ** 40,
  share: 0.1,
  mass: 9.5,
  flies: true,
  seen: '05/03/2024',
  note: 'shy',
};

export const DOCUMENTS = [
  { ...WREN, shelf: ['birds', 'small'], at: [51.5, 0] },
  { id: 'dodo', body: 'A dodo was walking', count: 1 },
];
