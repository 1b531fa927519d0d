import { move, transferableSymbol, valueSymbol } from 'piscina';
import { checkBatch, type CheckTask } from './check-batch.js';

/** Hands the bytes back instead of copying them: a thread that is mostly idle is slow to collect its garbage. */
export default function checkOnThread(task: CheckTask): unknown {
  const checked = checkBatch(task);
  const buffers = new Set([checked.batch.bytes.buffer, checked.lines.buffer]);
  return move({ [transferableSymbol]: [...buffers], [valueSymbol]: checked });
}
