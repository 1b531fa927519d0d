import type { AddRoutes } from '@skerry/compat';
import type { Settings } from '@skerry/service';
import { lookupRoutes } from './dbpedia-lookup.js';

/** For each setting that names an index, what loads the read routes that answer from it. */
const READ_ROUTES: readonly [setting: keyof Settings, load: (settings: Settings) => Promise<AddRoutes>][] = [
  ['reindxrIndex', async () => (await import('@skerry/compat/reindxr')).reindxrRoutes],
  ['miniTextIndexerIndex', async () => (await import('@skerry/compat/mini-text-indexer')).miniTextIndexerRoutes()],
  ['dbpediaLookupIndex', lookupRoutes],
];

export function switchedOn(settings: Settings): Promise<AddRoutes[]> {
  return Promise.all(READ_ROUTES.filter(([name]) => settings[name] !== undefined).map(([, load]) => load(settings)));
}
