import { setMaxListeners } from 'node:events';
import type { Logger } from '@skerry/service';
import { isStoreError, sleep, type Store } from '@skerry/store';
import type { LogWriter } from '../log/log-writer.js';
import { ChangeLog, type ChangeLogParts } from './change-log.js';
import { FolderEvents } from './folder-events.js';
import { Lane, type LaneParts } from './lane.js';
import { LiveChanges } from './live-changes.js';
import { Root } from './root.js';
import { Walker } from './walker.js';

export interface FolderOptions extends Pick<ChangeLogParts, 'inPlace' | 'maxFileBytes' | 'maxFields'> {
  readonly folders: readonly string[];
  /** Folders that skerry writes to. */
  readonly exclude: readonly string[];
  readonly rescanMs: number;
}

/** How far the first scan has come. */
export interface ScanProgress {
  readonly walking: boolean;
  readonly found: number;
  /** Files to index or to remove. */
  readonly changed: number;
  /** Of those, how many are committed. */
  readonly done: number;
  readonly finished: boolean;
}

interface Running {
  readonly roots: readonly Root[];
  readonly changes: ChangeLog;
  readonly events: FolderEvents;
  readonly walker: Walker;
  readonly backlog: Lane;
  readonly urgent: Lane;
  readonly live: LiveChanges;
}

const CHECK_MS = 1000;
const RESCAN_WITHOUT_EVENTS_MS = 5000;
/** However large the folders, rescans take at most one part in this many of the time. */
const RESCAN_SHARE = 20;
/** Enough to keep the indexers busy. More would only make a saved file wait. */
const BACKLOG_BATCHES_AHEAD = 3;
const URGENT_BATCHES_AHEAD = 16;

/** Keeps the index `files` in step with folders: by their events, and by scans for whatever the events miss. */
export class FolderWatcher {
  /** Resolves when the first scan is committed, or on `close`. */
  firstScan: Promise<void> = Promise.resolve();
  readonly #stop = new AbortController();
  readonly #warned = new Set<string>();
  /** What each root was at its last scan: undefined if it was not there to be scanned. */
  readonly #scanned = new Map<Root, string | undefined>();
  readonly #first = { walking: false, found: 0, finished: true };
  #running: Running | undefined;
  #scanning: Promise<void> = Promise.resolve();
  #rescanMs: number;
  #scanWanted = false;

  constructor(
    private readonly store: Store,
    private readonly writer: LogWriter,
    private readonly log: Pick<Logger, 'warn'>,
    private readonly options: FolderOptions,
  ) {
    this.#rescanMs = options.rescanMs;
    setMaxListeners(Infinity, this.#stop.signal);
  }

  get progress(): ScanProgress {
    const { done = 0, unfinished = 0 } = this.#running?.backlog ?? {};
    return { ...this.#first, changed: done + unfinished, done };
  }

  /** Changes that have been seen and are not yet in the log. */
  get pending(): number {
    if (!this.#running) return 0;
    const { backlog, urgent, live } = this.#running;
    return backlog.size + urgent.size + live.size + Number(this.#first.walking);
  }

  /** Checks the folders and defines the index. The first scan goes on in the background. */
  async start(): Promise<void> {
    if (this.options.folders.length === 0) return;
    const running = (this.#running = await this.#assemble());
    Object.assign(this.#first, { walking: true, finished: false });
    const walked = this.#scanUntilDone(running, (files) => (this.#first.found += files));
    this.firstScan = walked.then(async () => {
      this.#first.walking = false;
      await running.backlog.drained();
      await running.changes.committed(this.#stop.signal).catch(() => undefined);
      this.#first.finished = true;
    });
    this.#scanning = walked.then(() => this.#keepScanning(running));
  }

  async close(): Promise<void> {
    this.#stop.abort();
    if (!this.#running) return;
    const { events, live, backlog, urgent } = this.#running;
    events.close();
    await Promise.all([this.#scanning, this.firstScan, live.idle(), backlog.drained(), urgent.drained()]);
  }

  async #assemble(): Promise<Running> {
    const { store, writer, options } = this;
    const stopping = this.#stop.signal;
    const roots = await Root.all(options.folders, options.exclude);
    const onUnreadable = (path: string, err: unknown): void => this.#warnOnce(`${path} cannot be read.`, err);
    const changes = await ChangeLog.open({ ...options, store, writer, roots, onUnreadable });
    const events = new FolderEvents({
      changed: (id) => live.add(id),
      failed: (err) => {
        this.#rescanMs = Math.min(this.#rescanMs, RESCAN_WITHOUT_EVENTS_MS);
        this.#warnOnce('Some folders cannot be watched, so their changes will take longer to show.', err);
      },
    });
    const walker = new Walker({ ...options, stamps: () => changes.stamps, events, onUnreadable, stopping });
    const lanes: LaneParts = {
      changes,
      clock: store.clock,
      waitForCommit: ({ index, sequence }) => writer.applied(index, sequence, stopping),
      onError: (err) => {
        if (!isStoreError(err, 'index-not-found')) this.log.warn({ err }, 'Changed files could not be logged yet.');
      },
      stopping,
    };
    const backlog = new Lane(lanes, BACKLOG_BATCHES_AHEAD);
    const urgent = new Lane(lanes, URGENT_BATCHES_AHEAD);
    const onFlood = (): void => void (this.#scanWanted = true);
    const live = new LiveChanges({ roots, changes, walker, backlog, urgent, clock: store.clock, onFlood, stopping });
    return { roots, changes, events, walker, backlog, urgent, live };
  }

  async #keepScanning(running: Running): Promise<void> {
    const { clock } = this.store;
    const { signal } = this.#stop;
    for (let lastEnded = clock.now(), lastTook = 0; !signal.aborted;) {
      await sleep(clock, Math.min(CHECK_MS, this.#rescanMs), signal);
      const began = clock.now();
      const timeHasCome = began - lastEnded >= Math.max(this.#rescanMs, lastTook * RESCAN_SHARE);
      const due = (timeHasCome || this.#scanWanted) && running.backlog.size === 0;
      if (!due && !running.changes.isIndexDeleted && !(await this.#hasRootChanged())) continue;
      await this.#scanUntilDone(running);
      lastEnded = clock.now();
      lastTook = lastEnded - began;
    }
  }

  async #hasRootChanged(): Promise<boolean> {
    for (const [root, identity] of this.#scanned) {
      if (identity === undefined ? await root.isPresent() : identity !== (await root.identity())) return true;
    }
    return false;
  }

  async #scanUntilDone(running: Running, found?: (files: number) => void): Promise<void> {
    while (!this.#stop.signal.aborted) {
      try {
        return await this.#scan(running, found);
      } catch (err) {
        this.log.warn({ err }, 'The folders could not be compared with the index, which will be tried again.');
        await sleep(this.store.clock, RESCAN_WITHOUT_EVENTS_MS, this.#stop.signal);
      }
    }
  }

  async #scan({ roots, changes, events, walker, backlog }: Running, found?: (files: number) => void): Promise<void> {
    this.#scanWanted = false;
    await changes.load();
    const listener = { differs: (id: string) => backlog.add(id), found };
    for (const root of roots) {
      const present = await root.isPresent();
      const wasAway = this.#scanned.has(root) && this.#scanned.get(root) === undefined;
      this.#scanned.set(root, present ? await root.identity() : undefined);
      if (present) {
        await walker.walk(root, root.id, listener);
        continue;
      }
      events.watch(root, root.id);
      if (wasAway || changes.stamps.pathsBelow(root.id).next().done) continue;
      const advice = 'If it really is empty, put any file in it.';
      this.log.warn(`The folder ${root.path} is missing or empty, so its files stay in the index. ${advice}`);
    }
    // Files of folders that skerry was given before, and not this time.
    if (roots.length > 1) {
      const { values, folders } = changes.stamps.namesIn('');
      for (const id of values) backlog.add(id);
      for (const id of folders) if (!roots.some((root) => root.id === id)) walker.forget(id, listener);
    }
  }

  #warnOnce(message: string, err: unknown): void {
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    this.log.warn({ err }, message);
  }
}
