import { kernels } from '../kernels/kernels.js';
import type { Query, ToParentQuery } from '../query/query.js';
import { deletedBits, dropDeleted, markAll } from '../search/each-batch.js';
import { checkMembers, invalidRequest } from '../search/request-checks.js';
import { NO_FLOOR } from '../search/scorers/scorer.js';
import type { LeafContext, SearchContext } from '../search/search-context.js';
import type { SearchFields } from '../search/search-fields.js';
import { placeOf } from '../search/top-hits.js';
import { createWeight, filterWeight, NOT_A_CHILD } from '../search/weights/create-weight.js';
import type { Weight } from '../search/weights/weight.js';
import { batches, emptyBitSet, WINDOW } from '../search/workspace.js';
import { LeafRanking } from '../sort/leaf-ranking.js';
import { Sorter } from '../sort/sorter.js';
import type { ChildHits, ChildrenRequest } from './group.js';

/** The one `toParent` clause that `children` is about. */
export function parentJoinOf(query: Query): ToParentQuery {
  const joins = parentJoins(query);
  if (joins.length === 1) return joins[0];
  throw invalidRequest(`"children" needs a query with one "toParent" clause, and this has ${joins.length}.`);
}

function parentJoins(query: Query): ToParentQuery[] {
  switch (query.type) {
    case 'toParent':
      return [query];
    case 'boolean':
      return [query.must, query.should, query.filter].flatMap((clauses = []) => clauses.flatMap(parentJoins));
    case 'disjunctionMax':
      return query.queries.flatMap(parentJoins);
    case 'constantScore':
    case 'functionScore':
      return parentJoins(query.query);
    default:
      return [];
  }
}

/** Finds the matching children of the parents on one page. They are scored by the join's own query. */
export class ChildFinder {
  private readonly limit: number;
  private readonly sorter: Sorter;
  private readonly children: Weight;
  private readonly parents: Weight;

  constructor(
    request: ChildrenRequest,
    query: Query,
    fields: SearchFields,
    private readonly context: SearchContext,
  ) {
    checkMembers('"children"', request, { limit: 'count', sort: 'array' });
    const join = parentJoinOf(query);
    this.limit = request.limit ?? 10;
    this.sorter = new Sorter(request.sort, fields);
    this.children = createWeight(join.query, context, 1);
    this.parents = filterWeight(join.parents ?? NOT_A_CHILD, context);
  }

  /** For each of the leaf's `docs`, which ascend. One that is not a parent has no children. */
  childrenOf(leaf: LeafContext, docs: readonly number[]): ChildHits[] {
    const { context, limit } = this;
    const scorer = this.children.scorer(leaf);
    const parentScorer = this.parents.scorer(leaf);
    if (!scorer || !parentScorer) return docs.map(() => ({ total: 0, hits: [] }));
    const parents = emptyBitSet(leaf.segment.maxDoc);
    markAll(parentScorer, context, leaf, parents);

    using ranking = new LeafRanking(this.sorter, leaf.segment, placeOf(context.leaves, leaf.index), true);
    const deleted = deletedBits(context, leaf);
    const batch = batches.take();
    const found = docs.map((doc) => {
      const top = ranking.newHeap(limit);
      let total = 0;
      const first = kernels.hasBit(parents, doc) ? kernels.previousBit(parents, doc) + 1 : doc;
      for (let from = first; from < doc; from += WINDOW) {
        context.checkDeadline();
        const size = dropDeleted(deleted, batch, scorer.collect(from, Math.min(from + WINDOW, doc), NO_FLOOR, batch));
        if (size > 0) ranking.offer(top, batch, size);
        total += size;
      }
      const rows = ranking.drain(top).slice(0, limit);
      return { total, hits: rows.map((row) => row.hit) };
    });
    batches.giveBack();
    return found;
  }
}
