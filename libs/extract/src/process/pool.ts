import type { Serializable } from 'node:child_process';
import type { ExtractorOptions } from '../options.js';
import { Child, type Outcome } from './child.js';

export type PoolOptions = Pick<ExtractorOptions, 'processes' | 'timeoutMs' | 'maxMemoryBytes' | 'idleMs'> & {
  /** How many slow requests may run beyond `processes`. */
  maxSlow?: number;
};

/** A request that has run this long gives up its turn, so that the queue moves on in another process. */
const SLOW_AFTER_MS = 1000;
/** How many may do so at once. Without a bound, a folder of large files would start a process each second. */
const MAX_SLOW = 3;

/** Child processes that start when there is work and end when there has been none for a while. */
export class Pool<Request extends Serializable, Reply> {
  private readonly children = new Set<Child<Request, Reply>>();
  /** Used last in, first out, which lets the processes that a trickle of work does not need expire. */
  private readonly idle: { child: Child<Request, Reply>; expiry: NodeJS.Timeout }[] = [];
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private slow = 0;
  private closed = false;

  constructor(
    private readonly script: URL,
    private readonly options: PoolOptions,
  ) {}

  /** The time starts when the request leaves the queue. */
  async run(request: Request, timeoutMs = this.options.timeoutMs): Promise<Outcome<Reply>> {
    await new Promise<void>((resolve) => {
      this.waiting.push(resolve);
      this.admit();
    });
    let isSlow = false;
    const slowTimer = setTimeout(() => {
      isSlow = true;
      this.slow++;
      this.admit();
    }, SLOW_AFTER_MS);
    try {
      return await this.runInChild(request, timeoutMs);
    } finally {
      clearTimeout(slowTimer);
      if (isSlow) this.slow--;
      this.running--;
      this.admit();
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const { expiry } of this.idle.splice(0)) clearTimeout(expiry);
    await Promise.all([...this.children].map((child) => child.kill()));
  }

  private admit(): void {
    const { maxSlow = MAX_SLOW } = this.options;
    while (this.waiting.length > 0 && this.running < this.options.processes + Math.min(this.slow, maxSlow)) {
      this.running++;
      this.waiting.shift()?.();
    }
  }

  private async runInChild(request: Request, timeoutMs: number): Promise<Outcome<Reply>> {
    this.checkOpen();
    const { child, fresh } = this.take();
    let outcome: Outcome<Reply>;
    try {
      outcome = await child.run(request, timeoutMs);
    } finally {
      this.release(child);
      this.checkOpen();
    }
    // What earlier requests left behind may have ended a used process, so only a fresh one's death blames the request.
    const unproven = !fresh && 'stopped' in outcome && outcome.stopped !== 'timeout';
    return unproven ? this.runInChild(request, timeoutMs) : outcome;
  }

  private take(): { child: Child<Request, Reply>; fresh: boolean } {
    for (let entry = this.idle.pop(); entry; entry = this.idle.pop()) {
      clearTimeout(entry.expiry);
      if (entry.child.alive) return { child: entry.child, fresh: false };
    }
    const child = new Child<Request, Reply>(this.script, this.options.maxMemoryBytes);
    this.children.add(child);
    void child.ended.then(() => this.children.delete(child));
    return { child, fresh: true };
  }

  private release(child: Child<Request, Reply>): void {
    if (!child.alive) return;
    this.idle.push({ child, expiry: setTimeout(() => void child.kill(), this.options.idleMs).unref() });
  }

  private checkOpen(): void {
    if (this.closed) throw new Error('The extractor is closed');
  }
}
