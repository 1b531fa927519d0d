import { OpenViews } from '../../libs/engine/dist/threads/open-views.js';
import { World } from './world.js';

/** Takes the place of the engine's thread under a real `SearchPool`. Each call is an event, in the order of the calls. */
export class WorkerThread {
  pending = 0;
  busyMs = 0;
  isStopped = false;
  readonly #views = new OpenViews();
  readonly #open = new Set<number>();

  constructor() {
    World.current.actor.atDeath.push(() => this.#open.forEach((id) => this.#views.close(id)));
  }

  async call(method: string, args: unknown[]): Promise<unknown> {
    await World.current.wait(1);
    if (method === 'open') this.#open.add(args[0].id);
    return this.#views[method](...args);
  }

  read(method: string, args: unknown[]): Promise<unknown> {
    return this.call(method, args);
  }
}
