import { EngineError } from '../errors.js';

/** `deadline` is in epoch milliseconds. */
export function checkDeadline(deadline: number | undefined): void {
  if (deadline !== undefined && Date.now() > deadline) {
    throw new EngineError('timeout', 'the search did not finish before its deadline');
  }
}
