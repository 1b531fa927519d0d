import { readFileSync } from 'node:fs';
import { peakBytesOf } from '../skerry-process.js';

const TICKS_PER_SECOND = 100;
/** In /proc/PID/stat, counted from the field after the command's name. */
const USER_TICKS = 11;

/** One load of all the rows, up to the end of its commit. */
export interface Load {
  readonly documents: number;
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
}

function cpuSecondsOf(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]!.split(' ');
  return (Number(fields[USER_TICKS]) + Number(fields[USER_TICKS + 1])) / TICKS_PER_SECOND;
}

/** Measures what a process does during `work`, which gives the number of documents. */
export async function measureLoad(pid: number, work: () => Promise<number>): Promise<Load> {
  const [began, cpuBefore] = [performance.now(), cpuSecondsOf(pid)];
  const documents = await work();
  const seconds = (performance.now() - began) / 1000;
  const peakBytes = peakBytesOf(pid);
  return { documents, seconds, cpuSeconds: cpuSecondsOf(pid) - cpuBefore, peakBytes };
}
