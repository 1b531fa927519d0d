import { Inject, Injectable } from '@nestjs/common';
import { GrpcRoutes, SETTINGS, type Settings, writeMethod } from '@skerry/service';
import { FolderWatcher } from './folder-watcher.js';

@Injectable()
export class FoldersGrpc {
  constructor(
    @Inject(FolderWatcher) watcher: FolderWatcher,
    @Inject(SETTINGS) settings: Settings,
    @Inject(GrpcRoutes) routes: GrpcRoutes,
  ) {
    routes.unary(writeMethod('ListFolders', settings), () => watcher.status());
    routes.unary(writeMethod('ForgetFolder', settings), ({ path = '' }: { path?: string }) => watcher.forget(path));
  }
}
