// A thread of each child process. A parser that loops or swells never yields, so the main thread cannot watch itself.
import { workerData } from 'node:worker_threads';
import type { WatchdogData } from './serve.js';

const CHECK_EVERY_MS = 25;

const { maxMemoryBytes, parent, busy } = workerData as WatchdogData;
const neverSignalled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

for (;;) {
  Atomics.wait(busy, 0, 0);
  Atomics.wait(neverSignalled, 0, 0, CHECK_EVERY_MS);
  const orphaned = process.ppid !== parent;
  if (orphaned || process.memoryUsage.rss() > maxMemoryBytes) process.kill(process.pid, 'SIGKILL');
}
