import { describe } from 'vitest';
import { InProcessQueue } from './in-process-queue.js';
import { jobQueueContract } from './testing/job-queue-contract.js';

describe('InProcessQueue', () => jobQueueContract(async (retry) => new InProcessQueue(retry)));
