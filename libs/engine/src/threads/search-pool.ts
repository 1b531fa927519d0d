import { availableParallelism } from 'node:os';
import type { SegmentSource } from '../codec/segment-file.js';
import { checkWholeNumber } from '../index/check-number.js';
import type { IndexReader } from '../index/index-reader.js';
import { DelegatingSearcher, type SearchCalls } from '../multi/delegating-searcher.js';
import { MultiSearcher } from '../multi/multi-searcher.js';
import type { Searchable, SearchRequest } from '../multi/searchable.js';
import type { Schema } from '../schema/schema.js';
import { invalidRequest } from '../search/request-checks.js';
import type { Deletions } from '../segment/deletions.js';
import { parseSort } from '../sort/sort-order.js';
import { LoopLoad } from './loop-load.js';
import type { OpenViews, SentBytes, SentSegment, SentView } from './open-views.js';
import { toSharedBytes } from './shared-bytes.js';
import { splitView, type SizedSegment } from './split-view.js';
import { DEFAULT_THREADS, ThreadGroup } from './thread-group.js';
import type { ArgumentsOf, ResultOf } from './thread.js';
import { callsOn } from './view-calls.js';
import { WorkerThread, type Patience } from './worker-thread.js';

export interface SearchPoolOptions {
  /** Default: one for each core, up to 4. Each starts when it is first needed. */
  readonly threads?: number;
  /** The limit of each thread's cache. Default 256 MB. */
  readonly cacheBytes?: number;
  /** One search is split over idle threads only if each gets this many documents. Default 500,000. */
  readonly splitDocuments?: number;
  /** @internal Leaves the calling thread a core while it, and not the searching, is the bottleneck. */
  readonly sparesCaller?: boolean;
}

export interface SegmentView {
  readonly source: SegmentSource;
  readonly deletions?: Deletions;
  /** Ascending. Default: its index. */
  readonly place?: number;
}

/** A point in time of an index. An `IndexReader` is one. */
export interface IndexView {
  readonly schema: Schema;
  readonly segments: readonly SegmentView[];
  /** Keeps the sources readable until the function that it gives is called. Without it, the caller must. */
  hold?(): () => void;
}

type SearchThread = WorkerThread<OpenViews>;

/** A search makes little garbage, and it dies young. */
const YOUNG_GENERATION_MB = 6;
const OTHER_CORES = Math.max(1, availableParallelism() - 1);

/** Threads that search. Each holds every view, so any one can answer alone and a crashed one is easily replaced. */
export class SearchPool implements AsyncDisposable {
  readonly #threads: ThreadGroup<OpenViews, SearchThread>;
  readonly #splitDocuments: number;
  readonly #callerLoad: LoopLoad | undefined;
  readonly #views = new Set<SentView>();
  readonly #releases = new Map<SentView, (() => void) | undefined>();
  readonly #sentBytes = new WeakMap<object, SentBytes>();
  #nextKey = 0;

  constructor(options: SearchPoolOptions = {}) {
    const { threads = DEFAULT_THREADS, cacheBytes, splitDocuments = 500_000, sparesCaller } = options;
    this.#callerLoad = sparesCaller ? new LoopLoad() : undefined;
    if (cacheBytes !== undefined) checkWholeNumber('cacheBytes', cacheBytes, 0);
    this.#splitDocuments = checkWholeNumber('splitDocuments', splitDocuments, 1);
    this.#threads = new ThreadGroup(checkWholeNumber('threads', threads, 1), () => this.#startThread(cacheBytes));
  }

  /** Opens a reader's point in time on the threads, sharing unchanged segments. It lasts even if the reader closes. */
  open(reader: IndexReader): Promise<Searchable>;
  /** @internal */
  open(index: IndexView): Promise<Searchable>;
  async open(index: IndexView): Promise<Searchable> {
    const { schema, segments } = index;
    const view: SentView = {
      id: this.#nextKey++,
      schema: schema.toJSON(),
      segments: segments.map((segment, index) => this.#toSent(segment, index)),
    };
    // Only one thread is awaited, so that a slow search on another does not hold the new view back.
    const first = this.#pick();
    this.#views.add(view);
    this.#releases.set(view, index.hold?.());
    for (const thread of this.#threads.started) if (thread !== first) openInBackground(thread, view);
    try {
      const sizes = await first.call('open', [view]).catch((error: unknown) => {
        // It may have been ended for the call before this one.
        if (!first.isStopped) throw error;
        return this.#pick().call('open', [view]);
      });
      const places = sizes.map((segment) => segment.place);
      return new DelegatingSearcher(places, this.#route(view, sizes), () => this.#closeView(view));
    } catch (error) {
      await this.#closeView(view);
      throw error;
    }
  }

  /** @internal Does work on a text from outside, which may take long, where it can be stopped. */
  offload<K extends 'analyze' | 'resolve'>(
    method: K,
    args: ArgumentsOf<OpenViews[K]>,
    patience: Patience,
  ): Promise<ResultOf<OpenViews[K]>> {
    return this.#pick().read(method, args, patience);
  }

  /** Stops the threads. Calls that are still running fail. */
  async close(): Promise<void> {
    await this.#threads.close();
    for (const view of this.#releases.keys()) this.#release(view);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Sends each call to one thread, except that a search of a large view is split while threads are idle. */
  #route(view: SentView, sizes: readonly SizedSegment[]): SearchCalls {
    const splitByFreeCount = Array.from({ length: this.#threads.size + 1 }, (_, free) =>
      splitView(sizes, free, this.#splitDocuments),
    );
    const whole = callsOn(() => this.#pick(), view.id);
    return {
      ...whole,
      search: (query, request) => {
        refuseComparators(request);
        const split = splitByFreeCount[this.#threads.freeCount];
        // The later rounds of a split search run to their end, so one with a time limit stays whole.
        if (split.length === 1 || request?.passTimeMs !== undefined) return whole.search(query, request);
        this.#threads.dropStopped();
        const parts = this.#threads.free(split.length).map((thread, index) => {
          const calls = callsOn(() => thread, view.id, split[index]);
          return new DelegatingSearcher(split[index], calls);
        });
        return new MultiSearcher(parts).search(query, request);
      },
    };
  }

  #pick(): SearchThread {
    this.#threads.dropStopped();
    return this.#callerLoad?.isSaturated ? this.#threads.pickAmong(OTHER_CORES) : this.#threads.pick();
  }

  #startThread(cacheBytes: number | undefined): SearchThread {
    const thread = new WorkerThread<OpenViews>({
      name: 'search',
      file: new URL('../../dist/threads/search-worker.js', import.meta.url),
      workerData: { cacheBytes },
      youngGenerationMb: YOUNG_GENERATION_MB,
      relief: () => this.#pick(),
    });
    for (const view of this.#views) openInBackground(thread, view);
    return thread;
  }

  async #closeView(view: SentView): Promise<void> {
    this.#views.delete(view);
    // A thread that has stopped holds nothing any more.
    await Promise.allSettled(this.#threads.started.map((thread) => thread.call('close', [view.id])));
    this.#release(view);
  }

  /** Only once no thread reads the view, since its descriptors may then be closed and their numbers used again. */
  #release(view: SentView): void {
    this.#releases.get(view)?.();
    this.#releases.delete(view);
  }

  #toSent({ source, deletions, place }: SegmentView, index: number): SentSegment {
    const common = { place: place ?? index, deletions: deletions && this.#share(deletions, () => deletions.encode()) };
    if ('path' in source)
      return {
        ...common,
        key: `${source.path}${source.descriptor === undefined ? '' : ` (${source.descriptor})`}`,
        source,
      };
    const { key, bytes } = this.#share(source.bytes, () => source.bytes);
    return { ...common, key, source: { bytes } };
  }

  #share(owner: object, encode: () => Uint8Array): SentBytes {
    const sent = this.#sentBytes.get(owner) ?? { key: this.#nextKey++, bytes: toSharedBytes(encode()) };
    this.#sentBytes.set(owner, sent);
    return sent;
  }
}

/** For the services, whose own thread does much of the work of a search. */
export function poolForServer(options: SearchPoolOptions): SearchPool {
  return new SearchPool({ ...options, sparesCaller: true });
}

/** For the services, which have files and no reader. The files must stay until the view is closed. */
export function openView(pool: SearchPool, view: IndexView): Promise<Searchable> {
  return pool.open(view);
}

/** For the services: `analyze` and `resolveQuery` on a pool's threads. */
export function offload<K extends 'analyze' | 'resolve'>(
  pool: SearchPool,
  method: K,
  args: ArgumentsOf<OpenViews[K]>,
  patience: Patience,
): Promise<ResultOf<OpenViews[K]>> {
  return pool.offload(method, args, patience);
}

function refuseComparators({ sort, group, children }: SearchRequest = {}): void {
  if (!sort && !group && !children) return;
  const key = [sort, group?.sort, children?.sort].flatMap(parseSort).find(({ compare }) => compare);
  if (key) throw invalidRequest(`${key.subject} has a "compare", and a function cannot go to a search thread.`);
}

function openInBackground(thread: SearchThread, view: SentView): void {
  // The thread tries again at each call on the view, and that call gets the error.
  thread.call('open', [view]).catch(() => undefined);
}
