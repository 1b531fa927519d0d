import type { JobQueue } from './job-queue.js';
import type { RedisQueueOptions } from './redis-queue.js';

/** BullMQ is slow to load, so it is loaded only by a process that is given a Redis. */
export async function openRedisQueue(options: RedisQueueOptions): Promise<JobQueue> {
  const { RedisQueue } = await import('./redis-queue.js');
  return RedisQueue.open(options);
}
