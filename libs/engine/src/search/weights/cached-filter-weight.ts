import { rangeCache, type CacheEntry } from '../../codec/range-cache.js';
import { heap } from '../../kernels/heap.js';
import { kernels } from '../../kernels/kernels.js';
import { queryKey } from '../../query/query-key.js';
import type { Query } from '../../query/query.js';
import { bitSetBytes } from '../../segment/deletions.js';
import type { Segment } from '../../segment/segment.js';
import { markAll } from '../each-batch.js';
import { BitSetScorer } from '../scorers/bit-set-scorer.js';
import type { Scorer } from '../scorers/scorer.js';
import type { LeafContext, SearchContext } from '../search-context.js';
import { emptyBitSet } from '../workspace.js';
import { Weight } from './weight.js';

const REMEMBERED_FILTERS = 256;
const LONGEST_KEY = 16_384;
/** Counted against the cache's limit for each entry, so that tiny segments cannot fill the heap with keys. */
const ENTRY_OVERHEAD = 256;

/** Filters seen lately, oldest first. Working one out for a whole segment pays only if it comes again. */
const seen = new Set<string>();
const cached = new WeakMap<Segment, Map<string, { entry: CacheEntry; count: number }>>();

/** Gives a weight that keeps the filter's matches in the thread's cache, if that is sound and likely to pay. */
export function withCache(filter: Query, weight: Weight, context: SearchContext): Weight {
  if (isAlreadyCheap(filter) || !dependsOnSegmentAlone(filter)) return weight;
  const key = queryKey(filter);
  if (key.length > LONGEST_KEY) return weight;
  const isRepeated = seen.delete(key);
  seen.add(key);
  if (seen.size > REMEMBERED_FILTERS) seen.delete(seen.values().next().value!);
  return isRepeated ? new CachedFilterWeight(weight, key, context) : weight;
}

function isAlreadyCheap({ type }: Query): boolean {
  return type === 'term' || type === 'all' || type === 'none';
}

/** Scores and a fuzzy clause's terms depend on the whole index, and a join on what is deleted. */
function dependsOnSegmentAlone(query: Query): boolean {
  switch (query.type) {
    case 'boolean':
      return [query.must, query.should, query.filter, query.mustNot].every(
        (clauses) => clauses?.every(dependsOnSegmentAlone) ?? true,
      );
    case 'disjunctionMax':
      return query.queries.every(dependsOnSegmentAlone);
    case 'constantScore':
      return dependsOnSegmentAlone(query.query);
    case 'functionScore':
      return !query.minScore && dependsOnSegmentAlone(query.query);
    case 'fuzzy':
    case 'join':
    case 'toParent':
    case 'toChild':
      return false;
    default:
      return true;
  }
}

class CachedFilterWeight extends Weight {
  constructor(
    private readonly inner: Weight,
    private readonly key: string,
    private readonly context: SearchContext,
  ) {
    super();
  }

  scorer(leaf: LeafContext): Scorer | undefined {
    const { entry, count } = cached.get(leaf.segment)?.get(this.key) ?? this.remember(leaf);
    rangeCache.pin(entry);
    return count === 0 ? undefined : new BitSetScorer(entry.pointer, 0, count, leaf.segment.maxDoc);
  }

  protected describe() {
    return { description: 'a filter', details: [] };
  }

  /** The bits are worked out apart, so that a search that times out leaves nothing half done in the cache. */
  private remember(leaf: LeafContext): { entry: CacheEntry; count: number } {
    const { segment } = leaf;
    const bytes = bitSetBytes(segment.maxDoc);
    const bits = emptyBitSet(segment.maxDoc);
    const scorer = this.inner.scorer(leaf);
    if (scorer) markAll(scorer, this.context, leaf, bits);

    const filters = cached.get(segment) ?? new Map<string, { entry: CacheEntry; count: number }>();
    const entry = segment.cache.addDerived(bytes + this.key.length + ENTRY_OVERHEAD, () => filters.delete(this.key));
    heap.bytes.copyWithin(entry.pointer, bits, bits + bytes);
    const result = { entry, count: kernels.countBits(bits, 0, bytes * 8) };
    cached.set(segment, filters.set(this.key, result));
    return result;
  }
}
