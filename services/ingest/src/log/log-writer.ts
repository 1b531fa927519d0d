import { buildJob, type Job, type JobQueue } from '@skerry/queue';
import type { Logger } from '@skerry/service';
import { isApplied, type BatchSummary, type LogEntry, type Manifest, type Store } from '@skerry/store';

type Index = { readonly uid: string };

/** Only for when a notice is lost. */
const COMMIT_POLL_MS = 1000;

/** The way into the log for everything in a process: appends, tells the indexers, and waits for their commits. */
export class LogWriter {
  readonly #queued = new WeakSet<BatchSummary>();
  #isQueueDown = false;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly log: Pick<Logger, 'warn'>,
  ) {}

  /** Gives the sequence once the entry is durable. Entries get their versions in the order of the calls. */
  async append(index: Index, entry: LogEntry): Promise<number> {
    const batch = await this.store.index(index).log.append(entry);
    if (!this.#queued.has(batch)) {
      this.#queued.add(batch);
      // The write is safe already, so it neither waits for the queue nor fails with it.
      void this.#queue(buildJob(index.uid, batch));
    }
    return batch.sequence;
  }

  /** Waits for a generation that has this batch and all before it. */
  committed(index: Index, sequence: number, signal?: AbortSignal): Promise<Manifest> {
    return this.until(index, (manifest) => manifest.watermark >= sequence, signal);
  }

  /** Waits for a generation that has this batch, whatever holds up the others. */
  applied(index: Index, sequence: number, signal?: AbortSignal): Promise<Manifest> {
    return this.until(index, (manifest) => isApplied(manifest, sequence), signal);
  }

  async until(index: Index, isDone: (manifest: Manifest) => boolean, signal?: AbortSignal): Promise<Manifest> {
    const { manifests } = this.store.index(index);
    let announced = 0;
    let wake = (): void => undefined;
    const onAbort = (): void => wake();
    const unsubscribe = this.queue.subscribe((notice) => {
      if (notice.index !== index.uid) return;
      announced = Math.max(announced, notice.generation);
      wake();
    });
    signal?.addEventListener('abort', onAbort);
    try {
      while (!isDone(manifests.current)) {
        signal?.throwIfAborted();
        if (announced <= manifests.current.generation) {
          let cancel = (): void => undefined;
          await new Promise<void>((resolve) => (cancel = this.store.clock.after(COMMIT_POLL_MS, (wake = resolve))));
          cancel();
        }
        const generation = announced;
        announced = 0;
        await (generation > 0 ? manifests.atLeast(generation) : manifests.latest());
      }
      return manifests.current;
    } finally {
      unsubscribe();
      signal?.removeEventListener('abort', onAbort);
    }
  }

  async #queue(job: Job): Promise<void> {
    try {
      await this.queue.add(job);
      this.#isQueueDown = false;
    } catch (err) {
      if (!this.#isQueueDown)
        this.log.warn({ err }, 'Writes cannot be queued. They are safe, and a sweep will find them.');
      this.#isQueueDown = true;
    }
  }
}
