import { setMaxListeners } from 'node:events';
import { type AbsentFolder, ApiError, type FoldersStatus } from '@skerry/api';
import type { Logger, Settings } from '@skerry/service';
import { isStoreError, sleep, type Store } from '@skerry/store';
import type { LogWriter } from '../log/log-writer.js';
import { ChangeLog, type ChangeLogParts } from './change-log.js';
import { FolderEvents } from './folder-events.js';
import { Lane, type LaneParts } from './lane.js';
import { LiveChanges } from './live-changes.js';
import { markOf, resolvePatterns } from './patterns.js';
import { Root } from './root.js';
import { Selection, type SelectionOptions } from './selection.js';
import { Walker } from './walker.js';

export interface FolderOptions
  extends SelectionOptions, Pick<ChangeLogParts, 'inPlace' | 'maxFileBytes' | 'maxFields'> {
  readonly folders: readonly string[];
  /** Folders that skerry writes to. */
  readonly ownFolders: readonly string[];
  readonly folderPlans?: Settings['folderPlans'];
  readonly pattern?: Settings['pattern'];
  readonly rescanMs: number;
  /** Resolves once searches in this process see all that is committed. */
  readonly catchUp: () => Promise<void>;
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
  readonly slow: Lane;
  readonly live: LiveChanges;
}

const CHECK_MS = 1000;
const RESCAN_WITHOUT_EVENTS_MS = 5000;
/** However large the folders, rescans take at most one part in this many of the time. */
const RESCAN_SHARE = 20;
/** Enough to keep the indexers busy. More would only make a saved file wait. */
const BACKLOG = { batchesAhead: 3 };
const URGENT = { batchesAhead: 16 };
/** Fewer than an indexer runs at once, so that slow files never take all its workers. */
const SLOW = { batchesAhead: 2, alone: true };

/** Keeps the index `files` in step with folders: by their events, and by scans for whatever the events miss. */
export class FolderWatcher {
  /** Resolves when the first scan is committed and searches here see it, or on `close`. */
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
    const { backlog, urgent, slow, live } = this.#running;
    return backlog.pending + urgent.pending + slow.size + live.size + Number(this.#first.walking);
  }

  /** Checks the folders and defines the index. The first scan goes on in the background. */
  async start(): Promise<void> {
    if (this.options.folders.length === 0) return;
    const running = (this.#running = await this.#assemble());
    Object.assign(this.#first, { walking: true, finished: false });
    const walked = this.#scanUntilDone(running, (files) => (this.#first.found += files));
    this.firstScan = walked.then(async () => {
      this.#first.walking = false;
      do {
        await running.backlog.drained();
        await running.slow.drained();
      } while (running.backlog.pending > 0 && !this.#stop.signal.aborted);
      await running.changes
        .committed(this.#stop.signal)
        .then(this.options.catchUp)
        .catch(() => undefined);
      this.#first.finished = true;
    });
    this.#scanning = walked.then(() => this.#keepScanning(running));
  }

  async status(): Promise<FoldersStatus> {
    return { folders: this.options.folders, absent: (await this.#running?.changes.absences.list()) ?? [] };
  }

  /** A person confirms that an absent folder's files are gone. Gives how many will be removed. */
  async forget(path: string): Promise<AbsentFolder> {
    const ids = (await this.#running?.changes.absences.confirm(path)) ?? [];
    if (ids.length === 0) {
      const absent = (await this.status()).absent.map((folder) => folder.path).join(', ') || 'none';
      throw new ApiError('invalid-request', `${path} is not one of the folders that are absent (${absent}).`);
    }
    for (const id of ids) this.#running?.backlog.add(id);
    return { path, files: ids.length };
  }

  async close(): Promise<void> {
    this.#stop.abort();
    if (!this.#running) return;
    const { events, walker, live, backlog, urgent, slow } = this.#running;
    events.close();
    await Promise.all([
      this.#scanning,
      this.firstScan,
      walker.close(),
      live.idle(),
      ...[backlog, urgent, slow].map((lane) => lane.drained()),
    ]);
  }

  async #assemble(): Promise<Running> {
    const { store, writer, options } = this;
    const stopping = this.#stop.signal;
    const roots = await Root.all(options.folders, options.ownFolders, new Selection(options), options.folderPlans);
    const patterns = await resolvePatterns(options.pattern);
    const onUnreadable = (path: string, err: unknown): void => this.#warnOnce(`${path} cannot be read.`, err);
    const onAbsent = (path: string): void => {
      const advice = 'If they really are gone, confirm it with "skerry folders --forget" and this path.';
      this.log.warn(`The folder ${path} is missing, empty or unmounted, so its files stay in the index. ${advice}`);
    };
    const changes = await ChangeLog.open({ ...options, store, writer, roots, patterns, onUnreadable, onAbsent });
    const events = new FolderEvents({
      changed: (id) => live.add(id),
      failed: (err) => {
        this.#rescanMs = Math.min(this.#rescanMs, RESCAN_WITHOUT_EVENTS_MS);
        this.#warnOnce('Some folders cannot be watched, so their changes will take longer to show.', err);
      },
    });
    const walker = new Walker({
      ...options,
      patternsMark: markOf(patterns),
      stamps: () => changes.stamps,
      events,
      onUnreadable,
      stopping,
    });
    const lanes: LaneParts = {
      changes,
      clock: store.clock,
      onSlow: (id) => slow.add(id),
      onError: (err) => {
        if (!isStoreError(err, 'index-not-found')) this.log.warn({ err }, 'Changed files could not be logged yet.');
      },
      stopping,
    };
    const backlog = new Lane(lanes, BACKLOG);
    const urgent = new Lane(lanes, URGENT);
    const slow: Lane = new Lane(lanes, SLOW);
    const onFlood = (): void => void (this.#scanWanted = true);
    const live = new LiveChanges({ roots, changes, walker, backlog, urgent, clock: store.clock, onFlood, stopping });
    return { roots, changes, events, walker, backlog, urgent, slow, live };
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

  async #scan(running: Running, found?: (files: number) => void): Promise<void> {
    const { roots, changes, events, walker, backlog, slow } = running;
    this.#scanWanted = false;
    await changes.load();
    await changes.absences.list();
    // A slow file that waits for its turn would only be set aside again.
    const listener = { differs: (id: string) => (slow.isWaiting(id) ? slow : backlog).add(id), found };
    for (const root of roots) {
      const present = await root.isPresent();
      this.#scanned.set(root, present ? await root.identity() : undefined);
      if (present) {
        await walker.walk(root, root.id, listener);
        continue;
      }
      if (!root.mayBeUnmounted) walker.forget(root.id, listener);
      events.watch(root, root.id);
      if (root.mayBeUnmounted && !changes.stamps.pathsBelow(root.id).next().done) changes.absences.note(root, root.id);
    }
    // Files of folders that skerry was given before, and not this time.
    if (roots.length > 1) {
      for (const id of changes.stamps.valuesIn('').keys()) backlog.add(id);
      for (const id of changes.stamps.foldersIn(''))
        if (!roots.some((root) => root.id === id)) walker.forget(id, listener);
    }
  }

  #warnOnce(message: string, err: unknown): void {
    if (this.#warned.has(message)) return;
    this.#warned.add(message);
    this.log.warn({ err }, message);
  }
}
