import { fileURLToPath } from 'node:url';
import { Inject, Module, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { LocalReaders, LOGGER, SETTINGS, UnloggedChanges, type Logger, type Settings } from '@skerry/service';
import { FILES_INDEX, Store } from '@skerry/store';
import { LogWriter } from '../log/log-writer.js';
import { LogModule } from '../log/log.module.js';
import { FolderWatcher } from './folder-watcher.js';
import { FoldersController } from './folders.controller.js';
import { FoldersGrpc } from './folders.grpc.js';

function createWatcher(
  store: Store,
  writer: LogWriter,
  log: Logger,
  settings: Settings,
  readers: LocalReaders,
): FolderWatcher {
  const { url } = store.objects;
  const ownFolders = url.startsWith('file:') ? [settings.data, fileURLToPath(url)] : [settings.data];
  // Without Redis, the indexer is in this process.
  const inPlace = settings.redis === undefined;
  const catchUp = () => readers.catchUp(FILES_INDEX);
  return new FolderWatcher(store, writer, log, { ...settings, ownFolders, inPlace, catchUp });
}

@Module({
  imports: [LogModule],
  controllers: [FoldersController],
  providers: [
    { provide: FolderWatcher, inject: [Store, LogWriter, LOGGER, SETTINGS, LocalReaders], useFactory: createWatcher },
    FoldersGrpc,
  ],
  exports: [FolderWatcher],
})
export class FoldersModule implements OnApplicationBootstrap, OnModuleDestroy {
  constructor(
    @Inject(FolderWatcher) private readonly watcher: FolderWatcher,
    @Inject(UnloggedChanges) private readonly unlogged: UnloggedChanges,
  ) {}

  onApplicationBootstrap(): Promise<void> {
    this.unlogged.track((index) => (index === FILES_INDEX ? this.watcher.pending : 0));
    return this.watcher.start();
  }

  onModuleDestroy(): Promise<void> {
    return this.watcher.close();
  }
}
