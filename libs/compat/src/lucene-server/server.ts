import { mkdir, realpath } from 'node:fs/promises';
import { SearchPool } from '@skerry/engine';
import { createLogger } from '@skerry/service/bare';
import { readAuthorities } from '@skerry/service/startup';
import { confinePath } from '../confinement.js';
import type { LuceneServerSettings } from './host.js';
import { Indices } from './indices/indices.js';
import { Ports } from './protocol/ports.js';

/** Serves until `stopped` resolves or a client sends `shutdown`, and then commits every started index. */
export async function runLuceneServer(
  given: LuceneServerSettings,
  stopped: Promise<void>,
  print: (line: string) => void,
): Promise<void> {
  // Roots are compared by their real paths. If the folder cannot be made, opening the indices says why.
  const stateDir = await mkdir(given.stateDir, { recursive: true }).then(
    () => realpath(given.stateDir),
    () => given.stateDir,
  );
  const settings = { ...given, stateDir };
  const log = createLogger({ ...settings, logFormat: settings.logFormat ?? 'plain' }, print);
  await using pool = new SearchPool({ threads: settings.searchThreads, cacheBytes: settings.cacheBytes });
  const resources = { settings, log, pool, authorities: readAuthorities(settings) };
  const indices = await Indices.open(resources);
  const roots = [stateDir, ...(settings.requestRoots ?? [])];
  const confine = (path: string) => confinePath(path, roots, settings.workingDir);
  let shutDown!: () => void;
  const asked = new Promise<void>((resolve) => (shutDown = resolve));
  const opened: Ports[] = [];
  try {
    for (const address of settings.addresses)
      opened.push(await Ports.open(address, { ...resources, indices, confine, shutDown }));
    // Lucene Server's scripts wait for these words, and read the next line.
    print(['skerry node main: listening on:', ...opened.map((ports) => `  ${ports.toString()}`)].join('\n'));
    await Promise.race([stopped, asked]);
  } finally {
    await Promise.all(opened.map((ports) => ports.close()));
    await indices.close();
  }
}
