import { Module } from '@nestjs/common';
import { JobQueue } from '@skerry/queue';
import { LOGGER, type Logger, Metrics, SETTINGS, type Settings } from '@skerry/service';
import { Store } from '@skerry/store';
import { Backlog } from './backlog.js';
import { LogWriter } from './log-writer.js';

@Module({
  providers: [
    {
      provide: LogWriter,
      inject: [Store, JobQueue, LOGGER],
      useFactory: (store: Store, queue: JobQueue, log: Logger) => new LogWriter(store, queue, log),
    },
    {
      provide: Backlog,
      inject: [JobQueue, Store, SETTINGS, Metrics],
      useFactory: (queue: JobQueue, store: Store, settings: Settings, metrics: Metrics) =>
        new Backlog(queue, store, settings, metrics),
    },
  ],
  exports: [LogWriter, Backlog],
})
export class LogModule {}
