/** The command that a server was started with: one service of a cluster, or `serve` for all three. */
export type Role = 'serve' | 'ingest' | 'indexer' | 'searcher';
