export { InProcessQueue } from './in-process-queue.js';
export { JobQueue, type JobWorker } from './job-queue.js';
export { buildJob, type CommitNotice, type Job } from './jobs.js';
