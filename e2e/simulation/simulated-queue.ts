import { ApiError } from '@skerry/api';
import type { CommitNotice, Job, JobQueue } from '@skerry/queue';
import type { Network } from './network.js';
import { type Actor, MINUTE, SECOND, type World } from './world.js';

const ATTEMPTS = 3;

interface Ticket {
  readonly job: Job;
  attempts: number;
  isWaiting: boolean;
}

interface Worker {
  readonly actor: Actor;
  readonly type: Job['type'];
  readonly handler: (job: Job) => Promise<void>;
  room: number;
}

/** A Redis that all processes share. It hands jobs out in any order, some twice, and may lose or hold back anything. */
export class SimulatedQueue {
  isFaulty = true;
  #isDown = false;
  readonly #tickets = new Map<string, Ticket>();
  readonly #workers: Worker[] = [];
  /** The stopped processes that a job waits for. */
  readonly #awaited = new Set<Actor>();
  readonly #listeners = new Map<(notice: CommitNotice) => void, Actor>();

  constructor(
    private readonly world: World,
    private readonly network: Network,
  ) {}

  get size(): number {
    return this.#tickets.size;
  }

  empty(): void {
    this.#tickets.clear();
  }

  /** Its jobs are kept, and workers ask for them again when it is back. */
  async goDown(ms: number): Promise<void> {
    this.#isDown = true;
    await this.world.wait(ms);
    this.#isDown = false;
    this.#dispatch();
  }

  clientFor(actor: Actor): JobQueue {
    const unavailable = () => new ApiError('unavailable', 'Redis did not answer.');
    const call = <T>(what: string, effect: () => T) =>
      this.#isDown ? Promise.reject(unavailable()) : this.network.call(what, false, effect, unavailable);
    return {
      add: (job) => call(`queue ${JSON.stringify(job)}`, () => this.#add(job)),
      work: (type, room, handler) => {
        this.#workers.push({ actor, type, handler, room });
        this.#dispatch();
        return { stop: async () => actor.kill() };
      },
      depth: () => call('ask for the depth', () => ({ waiting: this.#tickets.size, active: 0, failed: 0 })),
      failed: async () => [],
      publish: async (notice) => this.#publish(notice),
      subscribe: (listener) => {
        this.#listeners.set(listener, actor);
        return () => this.#listeners.delete(listener);
      },
      close: async () => {},
    };
  }

  #chance(probability: number, what: string): boolean {
    const happens = this.isFaulty && this.world.random.chance(probability);
    if (happens) this.world.count(what);
    return happens;
  }

  #delay(what: string): number {
    return this.#chance(0.05, `${what}: late`) ? this.network.longTime() : this.world.random.integer(1, 60);
  }

  #publish(notice: CommitNotice): void {
    for (const [listener, actor] of this.#listeners) {
      if (this.#isDown || actor.isDead || this.#chance(0.1, 'notices: lost')) continue;
      const tell = () => this.#listeners.has(listener) && listener(notice);
      this.world.after(this.#delay('notices'), actor, tell);
      if (this.#chance(0.05, 'notices: repeated')) this.world.after(this.network.longTime(), actor, tell);
    }
  }

  #add(job: Job): void {
    const id = JSON.stringify(job);
    if (!this.#tickets.has(id)) this.#tickets.set(id, { job, attempts: 0, isWaiting: true });
    this.#dispatch();
  }

  #dispatch(): void {
    const { random, time } = this.world;
    for (const [id, ticket] of this.#tickets) {
      if (!ticket.isWaiting || this.#isDown) continue;
      const idle = this.#workers.filter(
        ({ actor, type, room }) => type === ticket.job.type && room > 0 && !actor.isDead,
      );
      const free = idle.filter(({ actor }) => actor.frozenUntil <= time);
      if (free.length === 0) {
        for (const { actor } of idle) this.#dispatchWhenItGoesOn(actor);
        continue;
      }
      ticket.isWaiting = false;
      this.#deliver(id, ticket, random.pick(free));
      if (this.#chance(0.15, 'jobs: repeated')) this.#deliver(id, ticket, random.pick(free));
    }
  }

  #dispatchWhenItGoesOn(actor: Actor): void {
    if (this.#awaited.has(actor)) return;
    this.#awaited.add(actor);
    this.world.after(0, actor, () => (this.#awaited.delete(actor), this.#dispatch()));
  }

  #deliver(id: string, ticket: Ticket, worker: Worker): void {
    const { world } = this;
    const end = (isDone: boolean) => {
      if (this.#tickets.get(id) === ticket && (isDone || ++ticket.attempts >= ATTEMPTS)) this.#tickets.delete(id);
      ticket.isWaiting = true;
      this.#dispatch();
    };
    // Its lock runs out, though the first worker may yet go on.
    const keepLock = world.after(world.random.integer(6 * SECOND, MINUTE), world.outside, () => end(false));
    worker.room--;
    world.after(this.#delay('jobs'), worker.actor, async () => {
      world.note(`run ${id}`);
      const isDone = await worker.handler(ticket.job).then(
        () => true,
        () => false,
      );
      keepLock();
      worker.room++;
      world.after(isDone ? 1 : 200, world.outside, () => end(isDone));
    });
  }
}
