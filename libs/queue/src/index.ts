export { InProcessQueue } from './in-process-queue.js';
export { JobQueue, type JobWorker } from './job-queue.js';
export { buildJob, JOB_TYPES, type CommitNotice, type Job } from './jobs.js';
export { openRedisQueue } from './open-redis-queue.js';
