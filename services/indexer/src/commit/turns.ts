import type { CommitNotice, JobQueue } from '@skerry/queue';
import { sleep, type Clock } from '@skerry/store';

const LOSSES_BEFORE_ASKING = 2;
/** A commit that was under way may cost the asker one more attempt, and a machine's speed varies. */
const ATTEMPTS_ASKED_FOR = 4;
const MIN_PAUSE_MS = 500;
/** What the asker's death can cost the others. */
const MAX_PAUSE_MS = 10_000;
const PAUSE_POLL_MS = 5;

/**
 * Fairness between the indexers of one index. One with a cold cache or a slow link would lose every race to a busy
 * peer, and hold back the watermark with the batches that it has taken, so it asks the others to pause. This is advice
 * only: if it is lost or ignored, the create-only put still picks the winner.
 */
export class Turns {
  /** The newest generation heard of. It is fetched only when there is something to commit. */
  announced = 0;
  #pausedUntil = 0;

  constructor(
    private readonly index: string,
    private readonly queue: JobQueue,
    private readonly clock: Clock,
    private readonly stopping: AbortSignal,
  ) {}

  hear({ generation, pauseMs }: CommitNotice): void {
    this.announced = Math.max(this.announced, generation);
    if (pauseMs !== undefined) this.#pausedUntil = this.clock.now() + pauseMs;
  }

  /** Before a commit's first attempt. Later attempts do not wait, so askers never wait for each other. */
  async giveWay(): Promise<void> {
    for (;;) {
      const left = this.#pausedUntil - this.clock.now();
      // More than the most means that the clock was set back.
      if (left <= 0 || left > MAX_PAUSE_MS || this.stopping.aborted) return;
      await sleep(this.clock, PAUSE_POLL_MS);
    }
  }

  /** Runs `attempt` until it gives true. */
  async race(attempt: () => Promise<boolean>): Promise<void> {
    let losses = 0;
    try {
      for (let began = this.clock.now(); !(await attempt()); began = this.clock.now()) {
        if (++losses < LOSSES_BEFORE_ASKING) continue;
        const needMs = (this.clock.now() - began) * ATTEMPTS_ASKED_FOR;
        this.#ask(Math.min(Math.max(needMs, MIN_PAUSE_MS), MAX_PAUSE_MS));
      }
    } finally {
      if (losses >= LOSSES_BEFORE_ASKING) this.#ask(0);
    }
  }

  #ask(pauseMs: number): void {
    void this.queue.publish({ index: this.index, generation: this.announced, pauseMs });
  }
}
