import { sleep, type Clock } from '@skerry/store';
import type { ChangeLog } from './change-log.js';
import type { Lane } from './lane.js';
import type { Root } from './root.js';
import { statIfThere } from './stat.js';
import type { Walker } from './walker.js';

export interface LiveChangesParts {
  readonly roots: readonly Root[];
  readonly changes: ChangeLog;
  readonly walker: Walker;
  readonly backlog: Lane;
  readonly urgent: Lane;
  readonly clock: Clock;
  /** So many events came that the system may have dropped some. */
  readonly onFlood: () => void;
  readonly stopping: AbortSignal;
}

/** Long enough for a save that removes the file and writes it again to be seen as one change. */
const GATHER_MS = 40;
/** More changes than this at one time are a copy or a checkout, not a person's save, and join the backlog. */
const URGENT_FILES = 64;
/** Half of inotify's usual queue, whose overflow Node does not report. */
const FLOOD_EVENTS = 8192;

/** Turns events, which only say that something happened at a path, into files to look at. */
export class LiveChanges {
  #paths = new Set<string>();
  #events = 0;
  #unsorted = 0;
  readonly #rounds = new Set<Promise<void>>();

  constructor(private readonly parts: LiveChangesParts) {}

  get size(): number {
    return this.#paths.size + this.#unsorted;
  }

  add(id: string): void {
    if (++this.#events === FLOOD_EVENTS) this.parts.onFlood();
    const root = this.#rootOf(id);
    if (root.leavesOut(root.subjectOf(id))) return;
    if (this.#paths.size === 0) {
      const round: Promise<void> = this.#round().finally(() => this.#rounds.delete(round));
      this.#rounds.add(round);
    }
    this.#paths.add(id);
  }

  async idle(): Promise<void> {
    await Promise.all(this.#rounds);
  }

  /** Rounds overlap, so the walk of a large new folder holds up no later save. */
  async #round(): Promise<void> {
    const { clock, stopping, changes, walker, urgent, backlog } = this.parts;
    await sleep(clock, GATHER_MS, stopping);
    const paths = this.#paths;
    this.#paths = new Set();
    this.#events = 0;
    this.#unsorted += paths.size;
    // A step that began before these events may be logging files that they have removed.
    await changes.idle();
    let files = 0;
    const listener = { differs: (id: string) => (++files <= URGENT_FILES ? urgent : backlog).add(id) };
    const folders: string[] = [];
    for (const id of paths) {
      if (stopping.aborted) break;
      const root = this.#rootOf(id);
      const stats = await statIfThere(root.systemPathOf(id)).catch(() => undefined);
      if (stats?.isDirectory()) folders.push(id);
      else walker.forget(id, listener);
      if (id !== root.id) listener.differs(root.subjectOf(id));
    }
    for (const id of folders) await walker.walk(this.#rootOf(id), id, listener);
    this.#unsorted -= paths.size;
  }

  #rootOf(id: string): Root {
    return this.parts.roots.find((root) => root.holds(id))!;
  }
}
