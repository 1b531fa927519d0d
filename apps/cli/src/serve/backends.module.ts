import { type DynamicModule, Inject, Module } from '@nestjs/common';
import { JobQueue } from '@skerry/queue';
import { Metrics } from '@skerry/service';
import { ObservedStore, Store } from '@skerry/store';
import { measureQueue, measureStore } from './backend-metrics.js';

/** Gives every service in the process the same store and the same queue. Whoever made them closes them. */
@Module({})
export class BackendsModule {
  constructor(
    @Inject(ObservedStore) objects: ObservedStore,
    @Inject(JobQueue) queue: JobQueue,
    @Inject(Metrics) metrics: Metrics,
  ) {
    measureStore(objects, metrics);
    measureQueue(queue, metrics);
  }

  static with({ store, objects, queue }: { store: Store; objects: ObservedStore; queue: JobQueue }): DynamicModule {
    const providers = [
      { provide: Store, useValue: store },
      { provide: ObservedStore, useValue: objects },
      { provide: JobQueue, useValue: queue },
    ];
    return { module: BackendsModule, global: true, providers, exports: [Store, JobQueue] };
  }
}
