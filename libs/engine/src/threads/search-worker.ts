import { workerData } from 'node:worker_threads';
import { loadInheritedAnalysis } from '../analysis/chain/custom.js';
import { setCacheLimit } from '../codec/range-cache.js';
import { answerCalls } from './answer-calls.js';
import { OpenViews } from './open-views.js';

const { cacheBytes } = workerData as { cacheBytes?: number };
if (cacheBytes !== undefined) setCacheLimit(cacheBytes);
await loadInheritedAnalysis();
answerCalls(new OpenViews());
