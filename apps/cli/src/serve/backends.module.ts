import { type DynamicModule, Module } from '@nestjs/common';
import { JobQueue } from '@skerry/queue';
import { Store } from '@skerry/store';

/** Gives every service in the process the same store and the same queue. Whoever made them closes them. */
@Module({})
export class BackendsModule {
  static with(store: Store, queue: JobQueue): DynamicModule {
    const providers = [
      { provide: Store, useValue: store },
      { provide: JobQueue, useValue: queue },
    ];
    return { module: BackendsModule, global: true, providers, exports: providers };
  }
}
