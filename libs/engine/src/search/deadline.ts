import { EngineError } from '../errors.js';

let isGivenUp = (): boolean => false;

/** For a worker thread, which hears through shared memory that its present call is late or no longer wanted. */
export function stopSearchesWhen(test: () => boolean): void {
  isGivenUp = test;
}

export const pastDeadline = (): EngineError =>
  new EngineError('timeout', 'the search did not finish before its deadline');

/** `deadline` is in epoch milliseconds. Work that does not know its deadline is stopped only on a worker thread. */
export function checkDeadline(deadline?: number): void {
  if ((deadline !== undefined && Date.now() > deadline) || isGivenUp()) throw pastDeadline();
}
