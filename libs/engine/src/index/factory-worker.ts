import { workerData } from 'node:worker_threads';
import { loadInheritedAnalysis } from '../analysis/chain/custom.js';
import { setCacheLimit } from '../codec/range-cache.js';
import { answerCalls } from '../threads/answer-calls.js';
import { SegmentFactory, type FactorySettings } from './segment-factory.js';

/** A merge reads each range about once, so a large cache would only hold what is never needed again. */
const CACHE_BYTES = 16 << 20;

setCacheLimit(CACHE_BYTES);
await loadInheritedAnalysis();
answerCalls(new SegmentFactory(workerData as FactorySettings));
