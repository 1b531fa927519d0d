import { parentPort, workerData } from 'node:worker_threads';
import { checkDeadline, stopSearchesWhen } from '../search/deadline.js';
import { FatalError, toSentError, type Answer, type Call } from './messages.js';
import { StopFlags } from './stop-flags.js';

/** The worker's side of a `WorkerThread`: runs each call on `target`, in the order of arrival. */
export function answerCalls(target: object): void {
  if (!parentPort) throw new Error('This module runs only as a worker thread.');
  const port = parentPort;
  const methods = target as Record<string, (...args: readonly unknown[]) => unknown>;
  const flags = new StopFlags((workerData as { stopFlags: StopFlags['ids'] }).stopFlags);
  let running = 0;
  stopSearchesWhen(() => flags.isRaised(running));
  port.on('message', ({ id, method, args }: Call) => {
    try {
      running = id;
      checkDeadline();
      port.postMessage({ id, value: methods[method](...args) } satisfies Answer);
    } catch (error) {
      port.postMessage({ id, error: toSentError(error), isFatal: error instanceof FatalError } satisfies Answer);
    }
  });
}
