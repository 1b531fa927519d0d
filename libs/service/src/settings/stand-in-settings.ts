// The settings of the servers that skerry stands in for.
import type { Definitions } from './definitions.js';
import * as kinds from './value-kinds.js';

const off = (help: string) => ({ kind: kinds.onOff, default: 'false', help });

/** It is written into an attribute as it is. */
const className: kinds.ValueKind<string> = {
  placeholder: 'name',
  expected: 'letters, digits, "-" and "_"',
  parse: (value) => (/^[\w-]+$/.test(value) ? value : undefined),
};

export const MARKUP_SETTINGS = {
  rawHighlights: off('do not escape the text around highlight tags; only for documents that you trust'),
} satisfies Definitions;

export const REQUEST_SETTINGS = {
  requestRoots: { kind: kinds.folders, help: 'folder within which a request may name a path; may be repeated' },
  requestHosts: { kind: kinds.names, help: 'hosts that a request may make this server call, as name or name:port' },
} satisfies Definitions;

export const REINDXR_SETTINGS = {
  reindxrClass: { kind: className, default: 'highlight', help: "what a match's class starts with, before its number" },
  reindxrUsers: off("routes start with a user's name, which is a folder at the top"),
  reindxrLimit: { kind: kinds.integer(1), help: 'most documents in a list (default: all)' },
} satisfies Definitions;

export const MINI_TEXT_INDEXER_SETTINGS = {
  miniTextIndexerWholeMatch: off('"captures" starts with the whole match'),
  miniTextIndexerFullPaths: off('"documentName" starts with the folder\'s own path'),
} satisfies Definitions;

export const DBPEDIA_LOOKUP_SETTINGS = {
  maxRdfMemoryBytes: { kind: kinds.size, default: '2GB', help: 'most memory for the triples and rows of one run' },
} satisfies Definitions;

export const STAND_IN_SETTINGS = {
  reindxrIndex: { kind: kinds.text('index'), help: "answer reindxr's routes from this index" },
  ...REINDXR_SETTINGS,
  miniTextIndexerIndex: { kind: kinds.text('index'), help: "answer Mini Text Indexer's routes from this index" },
  ...MINI_TEXT_INDEXER_SETTINGS,
  dbpediaLookupIndex: { kind: kinds.text('index'), help: "answer DBpedia Lookup's search routes from this index" },
  dbpediaLookupConfig: { kind: kinds.path('file'), help: "DBpedia Lookup's YAML file" },
  ...DBPEDIA_LOOKUP_SETTINGS,
  ...MARKUP_SETTINGS,
  ...REQUEST_SETTINGS,
} satisfies Definitions;
