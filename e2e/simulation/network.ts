import { type Actor, MINUTE, SECOND, type World } from './world.js';

const MISHAPS = [
  'refused',
  'timed out, then took effect',
  'answer lost',
  'repeated',
  'slow',
  'stalled',
  'killed',
] as const;

type Mishap = (typeof MISHAPS)[number];

/** The way from a process to the store or to Redis. Calls overtake each other, and some meet a mishap. */
export class Network {
  /** When all that has been held back will have arrived. */
  calmAt = 0;
  /** Each seed has only some of the mishaps, since with all of them at once little would get far enough to matter. */
  #mishaps: readonly Mishap[];
  readonly #rate: number;

  constructor(
    private readonly world: World,
    private readonly crash: (actor: Actor) => void,
  ) {
    this.#mishaps = MISHAPS.filter(() => world.random.chance(0.7));
    this.#rate = world.random.pick([0.02, 0.05, 0.1]);
  }

  mend(): void {
    this.#mishaps = [];
  }

  /** From a moment up to longer than an upload is waited for, and so past every kind of garbage collection. */
  longTime(): number {
    const { random, time } = this.world;
    const ms = random.integer(1, random.pick([SECOND, 5 * MINUTE, 25 * MINUTE]));
    this.calmAt = Math.max(this.calmAt, time + ms);
    return ms;
  }

  /** `effect` runs at the server: once, twice or never. Calls that change something meet more mishaps. */
  call<T>(what: string, changes: boolean, effect: () => T, failure: () => Error): Promise<T> {
    const { world } = this;
    const { random, actor, outside } = world;
    const isUnlucky = this.#mishaps.length > 0 && random.chance(changes ? this.#rate : this.#rate / 6);
    const mishap = isUnlucky ? random.pick(this.#mishaps) : undefined;
    const latency = () => random.integer(1, 20);
    world.note(what);
    if (mishap) world.count(`calls: ${mishap}`);

    return new Promise((resolve, reject) => {
      const fail = () => world.after(latency(), actor, () => reject(failure()));
      const serve = (ms: number) =>
        world.after(ms, outside, () => {
          const result = effect();
          world.after(latency(), actor, () => resolve(result));
        });
      switch (mishap) {
        case undefined:
          // One event where two would do no more: what happens between an effect and its answer is left to the mishaps.
          return world.after(latency(), actor, () => resolve(effect()));
        case 'refused':
          return fail();
        case 'timed out, then took effect':
          world.after(this.longTime(), outside, effect);
          return fail();
        case 'answer lost':
          effect();
          return fail();
        case 'repeated':
          // The first attempt's answer is lost inside the client, or the first attempt is the one that comes late.
          world.after(random.chance(0.5) ? 0 : this.longTime(), outside, effect);
          return serve(latency());
        case 'slow':
          return serve(this.longTime());
        case 'stalled':
          actor.frozenUntil = world.time + this.longTime();
          return serve(random.chance(0.5) ? latency() : actor.frozenUntil - world.time);
        case 'killed':
          if (random.chance(0.5)) world.after(latency(), outside, effect);
          return world.after(0, outside, () => this.crash(actor));
      }
    });
  }
}
