import { buildJob, type JobQueue } from '@skerry/queue';
import type { Logger } from '@skerry/service';
import { isApplied, sleep, type BatchSummary, type LogEntry, type Manifest, type Store } from '@skerry/store';

type Index = { readonly uid: string };

const MAX_WAITING_JOBS = 64;
const ROOM_POLL_MS = 50;
/** Only for when a notice is lost. */
const COMMIT_POLL_MS = 1000;

/** The way into the log for everything in a process: appends, tells the indexers, and waits for their commits. */
export class LogWriter {
  readonly #queued = new WeakSet<BatchSummary>();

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
      this.queue.add(buildJob(index.uid, batch)).catch((err: unknown) => {
        this.log.warn({ err }, 'A write could not be queued. It will be indexed at the next sweep.');
      });
    }
    return batch.sequence;
  }

  /** Resolves when the backlog is under its bound. */
  async room(signal?: AbortSignal): Promise<void> {
    while ((await this.queue.depth()).waiting > MAX_WAITING_JOBS) {
      await sleep(this.store.clock, ROOM_POLL_MS, signal);
      signal?.throwIfAborted();
    }
  }

  /** Waits for a generation that has this batch and all before it. */
  committed(index: Index, sequence: number, signal?: AbortSignal): Promise<Manifest> {
    return this.#waitFor(index, (manifest) => manifest.watermark >= sequence, signal);
  }

  /** Waits for a generation that has this batch, whatever holds up the others. */
  applied(index: Index, sequence: number, signal?: AbortSignal): Promise<Manifest> {
    return this.#waitFor(index, (manifest) => isApplied(manifest, sequence), signal);
  }

  async #waitFor(index: Index, isDone: (manifest: Manifest) => boolean, signal?: AbortSignal): Promise<Manifest> {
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
}
