import type { Type } from '@nestjs/common';
import { createLogger, type Logger, type Settings, startService } from '@skerry/service';
import type { Listener } from '@skerry/service/startup';
import { standInRoutes } from '../compat/routes.js';
import type { StandIn } from '../compat/stand-in.js';
import { printable, printableJson } from '../terminal/printable.js';
import { ProgressLine } from '../terminal/progress-line.js';
import { announce, reportFirstScan } from './announce.js';
import { openQueue, openStore } from './backends.js';
import { BackendsModule } from './backends.module.js';
import type { Role } from './role.js';

/** A process loads only the services that it runs. */
const MODULES = {
  ingest: async () => (await import('@skerry/ingest')).IngestModule,
  indexer: async () => (await import('@skerry/indexer')).IndexerModule,
  searcher: async () => (await import('@skerry/searcher')).SearcherModule,
};

function loadModules(role: Role): Promise<Type[]> {
  return Promise.all((role === 'serve' ? Object.values(MODULES) : [MODULES[role]]).map((load) => load()));
}

function loggerFor(role: Role, settings: Settings, progress: ProgressLine): Logger {
  const log = createLogger(settings, (line) => {
    if (settings.logFormat === 'json') console.log(printableJson(line));
    else progress.print(line.split('\n').map(printable).join('\n'));
  });
  return role === 'serve' ? log : log.child({ service: role });
}

/** Runs one service, or all three as one application, until `stopped` resolves. */
export async function runServices(
  role: Role,
  settings: Settings,
  listener: Listener,
  stopped: Promise<void>,
  standIn?: StandIn,
): Promise<void> {
  const progress = new ProgressLine(process.stderr);
  const log = loggerFor(role, settings, progress);
  const { store, objects } = await openStore(settings, { readOnly: role === 'searcher' });
  const queue = await openQueue(settings, objects.url, log);
  const modules = [BackendsModule.with({ store, objects, queue }), ...(await loadModules(role))];
  const extend = standInRoutes({ role, settings, log, standIn });
  const service = await startService({ settings, log, listener, modules, extend });

  const { url } = listener;
  const grpc = listener.grpc?.address;
  if (role === 'serve') announce(settings, { url, grpc, standIn }, log);
  else log.info({ url, grpc, store: objects.url, data: settings.data }, `skerry ${role} is running at ${url}`);
  await standIn?.onListening?.(url);
  if (settings.folders.length > 0) {
    const { FolderWatcher } = await import('@skerry/ingest');
    await reportFirstScan(service.get(FolderWatcher), { settings, log, progress, stopped });
  }
  await stopped;
  log.info('Stopping.');
  await service.stop();
  await queue.close();
}
