import type { DrillDown, FacetRequest } from '../facet/facet.js';
import type { ChildrenRequest, GroupRequest } from '../group/group.js';
import type { Query, VirtualFields } from '../query/query.js';
import type { Sort } from '../sort/sort.js';
import type { Statistics } from './statistics.js';
import type { Hit } from './top-hits.js';

export const DEFAULT_LIMIT = 10;

export interface CountOptions {
  /** Documents must also match this, which adds nothing to their scores. A filter that recurs is cached. */
  readonly filter?: Query;
  /** What a `MultiSearcher` gives each of its parts: the sum of all their `statistics`. */
  readonly statistics?: Statistics;
  /** In epoch milliseconds. Past it, the search stops with the error `timeout`. */
  readonly deadline?: number;
  /** Stops a search on a pool's threads, which then fails with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface StatisticsOptions extends Pick<CountOptions, 'deadline' | 'signal'> {
  /** @internal The sum of earlier rounds, if it had `pendingJoins`. The answer then holds only what is new. */
  readonly known?: Statistics;
}

export interface CollectOptions extends CountOptions {
  /** Whether the matches are scored. Default true. */
  readonly scores?: boolean;
}

export interface SearchOptions extends CountOptions {
  /** How many hits to give. Default 10. */
  readonly limit?: number;
  /** Makes `total` exact. */
  readonly count?: boolean;
  /** The last hit of the page before. */
  readonly after?: Hit;
  /** Default: by falling score. */
  readonly sort?: Sort;
  /** Scores the hits even though the sort does not need it. */
  readonly scores?: boolean;
  /** For sorts, range facets and drill-downs to name. Each hit has their values. */
  readonly virtualFields?: VirtualFields;
  /** By name, which is also the default field. */
  readonly facets?: Readonly<Record<string, FacetRequest>>;
  readonly drillDown?: readonly DrillDown[];
  readonly group?: GroupRequest;
  readonly children?: ChildrenRequest;
  /** Each pass over the matches stops after this long, and the result has what was found by then. */
  readonly passTimeMs?: number;
}

/** Whether the search wants only the hits with the best scores. */
export function isPlainSearch(options: SearchOptions): boolean {
  const { sort, virtualFields, facets, drillDown, group, children, passTimeMs } = options;
  return (sort ?? virtualFields ?? facets ?? drillDown ?? group ?? children ?? passTimeMs) === undefined;
}
