import { join } from 'node:path';
import { IndexerModule } from '@skerry/indexer';
import { FolderWatcher, IngestModule } from '@skerry/ingest';
import { InProcessQueue } from '@skerry/queue';
import { SearcherModule } from '@skerry/searcher';
import { createLogger, type Settings, startService } from '@skerry/service';
import type { Listener } from '@skerry/service/startup';
import { FolderStore, openObjectStore, Store } from '@skerry/store';
import { printable, printableJson } from '../terminal/printable.js';
import { ProgressLine } from '../terminal/progress-line.js';
import { announce, reportFirstScan } from './announce.js';
import { BackendsModule } from './backends.module.js';

/** Runs ingest, the indexer and the searcher as one application, until `stopped` resolves. */
export async function runAllServices(settings: Settings, listener: Listener, stopped: Promise<void>): Promise<void> {
  const progress = new ProgressLine(process.stderr);
  const log = createLogger(settings, (line) => {
    if (settings.logFormat === 'json') console.log(printableJson(line));
    else progress.print(line.split('\n').map(printable).join('\n'));
  });

  const objects = settings.store ? openObjectStore(settings.store) : new FolderStore(join(settings.data, 'store'));
  const store = await Store.open(objects, { directory: settings.data });
  const queue = new InProcessQueue();
  const modules = [BackendsModule.with(store, queue), IngestModule, IndexerModule, SearcherModule];
  const service = await startService({ settings, log, listener, modules });

  announce(settings, listener.url, log);
  await reportFirstScan(service.get(FolderWatcher), { settings, log, progress, stopped });
  await stopped;
  log.info('Stopping.');
  await service.stop();
  await queue.close();
}
