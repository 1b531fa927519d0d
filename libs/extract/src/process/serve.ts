import { Worker } from 'node:worker_threads';

export interface WatchdogData {
  maxMemoryBytes: number;
  parent: number;
  /** One cell, which holds 1 while a request is in hand. */
  busy: Int32Array;
}

/** The inside of a `Child`: answers its parent's requests until the parent goes. */
export function serve<Request, Reply>(answer: (request: Request) => Reply | Promise<Reply>): void {
  const busy = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const workerData: WatchdogData = { maxMemoryBytes: Number(process.argv[2]), parent: process.ppid, busy };
  new Worker(new URL('../../dist/process/watchdog.js', import.meta.url), { workerData }).unref();

  // Ctrl-C and service managers signal the whole group. The parent may still be finishing its files, and ends us after.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);

  async function handle(request: Request): Promise<void> {
    Atomics.store(busy, 0, 1);
    Atomics.notify(busy, 0);
    process.send?.(await answer(request));
    Atomics.store(busy, 0, 0);
  }
  process.on('message', (request) => void handle(request as Request));
  process.send?.('started');
}
