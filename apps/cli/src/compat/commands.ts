import type { Command } from 'commander';
import { addDbpediaLookup } from './dbpedia-lookup.js';
import { addLuceneServer } from './lucene-server.js';
import { addMiniTextIndexer } from './mini-text-indexer.js';
import { addReindxr } from './reindxr.js';

const STAND_INS: readonly ((compat: Command) => void)[] = [
  addReindxr,
  addMiniTextIndexer,
  addLuceneServer,
  addDbpediaLookup,
];

export function addCompat(program: Command): void {
  const compat = program
    .command('compat')
    .summary('stand in for reindxr, Mini Text Indexer, Lucene Server or DBpedia Lookup')
    .description('Stands in for another server: takes its arguments and its files, and answers its clients.');
  for (const add of STAND_INS) add(compat);
}
