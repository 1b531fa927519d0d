import type { AddRoutes } from '@skerry/compat';
import type { Settings } from '@skerry/service';
import { lookupRoutes } from './dbpedia-lookup.js';

/** The settings that switch on each server's read routes, and what loads those. */
const READ_ROUTES: readonly [names: (keyof Settings)[], load: (settings: Settings) => Promise<AddRoutes>][] = [
  [['reindxrIndex'], async () => (await import('@skerry/compat/reindxr')).reindxrRoutes],
  [['miniTextIndexerIndex'], async () => (await import('@skerry/compat/mini-text-indexer')).miniTextIndexerRoutes()],
  [['dbpediaLookupIndex', 'dbpediaLookupConfig'], lookupRoutes],
];

export function switchedOn(settings: Settings): Promise<AddRoutes[]> {
  const wanted = READ_ROUTES.filter(([names]) => names.some((name) => settings[name] !== undefined));
  return Promise.all(wanted.map(([, load]) => load(settings)));
}
