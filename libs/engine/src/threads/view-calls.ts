import type { SearchCalls } from '../multi/delegating-searcher.js';
import type { LeafSearcher } from '../multi/leaf-searcher.js';
import type { OpenViews } from './open-views.js';
import { canPackAnswerTo, unpackHits } from './packed-hits.js';
import type { Patience, WorkerThread } from './worker-thread.js';

const FOR_EVER: Patience = {};

/** A signal cannot be cloned, so it stays with the caller. A member that is undefined would cost as much as any. */
function toCloneable<T extends object>(options: T): T {
  const cloneable = {} as T;
  for (const key in options) if (options[key] !== undefined && key !== 'signal') cloneable[key] = options[key];
  return cloneable;
}

/** Sends a searcher's calls to the thread that `choose` gives, for a view's segments at `places`, or all of them. */
export function callsOn(choose: () => WorkerThread<OpenViews>, view: number, places?: readonly number[]): SearchCalls {
  const forward =
    <K extends keyof LeafSearcher>(method: K) =>
    (...args: Parameters<LeafSearcher[K]>) => {
      // Every call's options come last.
      const options = (args.at(-1) ?? FOR_EVER) as Patience;
      if (options.signal) args[args.length - 1] = toCloneable(options);
      return choose().read('run', [view, places, method, args], options) as Promise<ReturnType<LeafSearcher[K]>>;
    };
  const search = forward('search');
  return {
    search(query, request) {
      if (!canPackAnswerTo(request)) return search(query, request);
      return choose()
        .read('searchPacked', [view, places, query, toCloneable(request)], request)
        .then(unpackHits);
    },
    statistics: forward('statistics'),
    fetch: forward('fetch'),
    suggest: forward('suggest'),
    get: forward('get'),
  };
}
