import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The built command. */
export const MAIN = join(import.meta.dirname, '../../dist/skerry.js');

/** The most memory that a running process has had resident. Linux only. */
export function peakBytesOf(pid: number): number {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
}
