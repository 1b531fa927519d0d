import type { Command } from 'commander';

const STAND_INS: readonly ((compat: Command) => void)[] = [];

export function addCompat(program: Command): void {
  const compat = program
    .command('compat')
    .summary('stand in for reindxr, Mini Text Indexer, Lucene Server or DBpedia Lookup')
    .description('Stands in for another server: takes its arguments and its files, and answers its clients.');
  for (const add of STAND_INS) add(compat);
}
