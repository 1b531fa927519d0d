import { basename } from 'node:path/posix';
import type { Logger, Settings } from '@skerry/service';
import { type Downloads, nameOf } from './downloads.js';
import type { IndexPlan } from './index-config.js';
import { findRdfFiles, mediaTypeOf, type RdfFile } from './rdf-files.js';
import type { RdfWorker } from './rdf-worker.js';

export interface Collecting {
  readonly worker: RdfWorker;
  readonly downloads: Downloads;
  readonly settings: Settings;
  readonly log: Logger;
  /** Where `dataPath` may lead, and what it is relative to. */
  readonly roots: readonly string[];
  readonly cwd: string;
}

/** Each file lasts until the next is asked for. */
async function* collectionFiles(uri: string, { worker, downloads, settings, log }: Collecting): AsyncIterable<RdfFile> {
  const { path } = downloads;
  const collection = downloads.check(uri);
  await downloads.get(collection, 'text/sparql');
  const query = await worker.take(
    "Reading the collection's query",
    'collectionQuery',
    path,
    settings.requestHosts ?? [],
  );
  await downloads.select(new URL('/sparql', collection), query);
  const listed = await worker.take("Reading the collection's list", 'collectionFiles', path);
  // All are checked before the first is fetched.
  for (const url of listed.map((given) => downloads.check(given))) {
    const name = nameOf(url);
    const mediaType = mediaTypeOf(basename(url.pathname));
    if (mediaType === undefined) {
      log.warn(`${name} is skipped: by its name it is not Turtle, N-Triples, RDF/XML or JSON-LD.`);
      continue;
    }
    await downloads.get(url);
    yield { path, name, base: name, mediaType };
  }
}

/** Runs the plan's queries. Their rows stay with the worker. */
export async function collect({ source, fields }: IndexPlan, collecting: Collecting): Promise<void> {
  const { worker, downloads, settings, log, roots, cwd } = collecting;
  const { kind, location } = source;
  const endpoint = kind === 'endpoint' ? downloads.check(location) : undefined;
  if (!endpoint) {
    const files = kind === 'files' ? await findRdfFiles(location, roots, cwd) : collectionFiles(location, collecting);
    for await (const file of files) {
      await worker.take(`Loading ${JSON.stringify(file.name)}`, 'load', file, settings.maxFileBytes);
      log.info(`Loaded ${file.name}.`);
    }
  }
  for (const field of fields) {
    const doing = `The query of "${field.name}"`;
    if (endpoint) await downloads.select(endpoint, field.query);
    const { rows, skipped } = await (endpoint
      ? worker.take(doing, 'addAnswer', field, downloads.path)
      : worker.take(doing, 'select', field));
    log.info(`${doing} is done. Rows: ${rows}, of which skipped for an unbound variable: ${skipped}.`);
  }
}
