import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { Random } from '../../libs/engine/src/testing/random.js';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
const START = Date.UTC(2030, 0);
/** Many times what any seed takes. */
const MAX_EVENTS = 500_000;

/** Whatever runs code: a service's process, or the rest of the world. */
export class Actor {
  isDead = false;
  /** As with SIGSTOP: nothing of it runs until then. */
  frozenUntil = 0;
  readonly atDeath: (() => void)[] = [];

  constructor(
    readonly name: string,
    /** How wrong its clock is. */
    readonly skewMs = 0,
  ) {}

  kill(): void {
    this.isDead = true;
    for (const cleanUp of this.atDeath.splice(0)) cleanUp();
  }
}

interface Event {
  at: number;
  readonly actor: Actor;
  action?: () => unknown;
}

/**
 * Virtual time and all chance. It runs one event at a time, and lets every promise that follows from it settle before the
 * next. So the seed fixes the whole order, and the actor of the event is the one whose code is running.
 */
export class World {
  static current: World;

  readonly random: Random;
  /** The store, Redis, the clients and fate. */
  readonly outside = new Actor('outside');
  actor = this.outside;
  time = START;
  events = 0;
  /** Of everything noted. Two runs with the same digest were the same run. */
  digest = 0;
  /** The soonest last. */
  readonly #agenda: Event[] = [];
  #failure: unknown;

  constructor(
    seed: number,
    /** How often each thing has happened, which shows what the seeds have reached. */
    private readonly tally: Map<string, number>,
    private readonly print?: (line: string) => void,
  ) {
    // The generator's next seed would otherwise be related to this one.
    this.random = new Random(crc32(String(seed)));
    World.current = this;
  }

  /** Gives the function that cancels it. */
  after(ms: number, actor: Actor, action: () => unknown): () => void {
    const event: Event = { at: this.time + Math.max(0, ms), actor, action };
    this.#plan(event);
    return () => (event.action = undefined);
  }

  /** For the actor that is running. Never resolves if it dies. */
  wait(ms: number): Promise<void> {
    return new Promise((resolve) => this.after(ms, this.actor, resolve));
  }

  note(what: string): void {
    const line = `${((this.time - START) / SECOND).toFixed(3)} ${this.actor.name}: ${what}`;
    this.digest = crc32(line, this.digest);
    this.print?.(line);
  }

  count(what: string): void {
    this.tally.set(what, (this.tally.get(what) ?? 0) + 1);
    this.note(what);
  }

  /** Ends the run. The code that is under test cannot catch this, as it could an error. */
  fail(why: unknown): void {
    this.#failure ??= typeof why === 'string' ? new Error(why) : why;
  }

  async run(story: () => Promise<void>): Promise<void> {
    let isOver = false;
    this.after(0, this.outside, () => story().then(() => (isOver = true)));
    while (!isOver && !this.#failure) {
      const event = this.#agenda.pop();
      if (!event) throw new Error('Everything waits, and nothing is due.');
      const { actor, action } = event;
      if (!action || actor.isDead) continue;
      if (actor.frozenUntil > event.at) {
        this.#plan(Object.assign(event, { at: actor.frozenUntil }));
        continue;
      }
      if (++this.events > MAX_EVENTS) throw new Error('Something runs for ever.');
      this.time = event.at;
      this.actor = actor;
      action();
      await setImmediate();
    }
    if (this.#failure) throw this.#failure;
  }

  #plan(event: Event): void {
    this.#agenda.splice(this.#agenda.findLastIndex(({ at }) => at > event.at) + 1, 0, event);
  }
}
