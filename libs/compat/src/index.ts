/** The servers that skerry stands in for. Each is a folder here, loaded only when it is used. */
export const STAND_INS = ['reindxr', 'mini-text-indexer', 'lucene-server', 'dbpedia-lookup'] as const;
