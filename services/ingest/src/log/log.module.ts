import { Module } from '@nestjs/common';
import { JobQueue } from '@skerry/queue';
import { LOGGER, type Logger } from '@skerry/service';
import { Store } from '@skerry/store';
import { LogWriter } from './log-writer.js';

@Module({
  providers: [
    {
      provide: LogWriter,
      inject: [Store, JobQueue, LOGGER],
      useFactory: (store: Store, queue: JobQueue, log: Logger) => new LogWriter(store, queue, log),
    },
  ],
  exports: [LogWriter],
})
export class LogModule {}
