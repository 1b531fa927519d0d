import { CallingThread } from '../threads/calling-thread.js';
import { ThreadGroup } from '../threads/thread-group.js';
import { WorkerThread } from '../threads/worker-thread.js';
import { SegmentFactory, type FactorySettings } from './segment-factory.js';

const YOUNG_GENERATION_MB = 24;

/** Up to `count` threads, each with a segment factory. With 0, one factory works on the calling thread. */
export function factoryThreads(name: string, count: number, settings: FactorySettings): ThreadGroup<SegmentFactory> {
  if (count === 0) return new ThreadGroup(1, () => new CallingThread(new SegmentFactory(settings)));
  const file = new URL('../../dist/index/factory-worker.js', import.meta.url);
  return new ThreadGroup<SegmentFactory>(
    count,
    () => new WorkerThread({ name, file, workerData: settings, youngGenerationMb: YOUNG_GENERATION_MB }),
  );
}
