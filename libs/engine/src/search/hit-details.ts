import { valueOfDoc, type ValueSource } from '../expression/leaf-values.js';
import type { ChildFinder } from '../group/child-hits.js';
import type { Segment } from '../segment/segment.js';
import type { Matches } from './matches.js';
import { NO_FLOOR, scoreAt, type Scorer } from './scorers/scorer.js';
import type { LeafContext } from './search-context.js';
import type { SearchFields } from './search-fields.js';
import { placeOf, type Hit, type TopHits } from './top-hits.js';
import { batches, startLeaf } from './workspace.js';

/** The result's own hits, and then those of each group. */
export function allHits({ hits, groups = [] }: TopHits): Hit[] {
  return [...hits, ...groups.flatMap((group) => group.hits)];
}

/** Puts a new hit in the place of each of `allHits`. */
export function withHits<H extends Hit>(result: TopHits, replacements: readonly H[]): TopHits<H> {
  let taken = 0;
  const take = (old: readonly Hit[]): H[] => replacements.slice(taken, (taken += old.length));
  const replaced = { ...result, hits: take(result.hits) } as TopHits<H>;
  return result.groups
    ? { ...replaced, groups: result.groups.map((group) => ({ ...group, hits: take(group.hits) })) }
    : replaced;
}

/** Adds what is worked out only for the hits on the page: scores that the sort did not need, virtual fields, children. */
export class HitDetails {
  private readonly virtualFields: readonly (readonly [name: string, source: ValueSource])[];
  private readonly addsScores: boolean;

  constructor(
    private readonly matches: Matches,
    fields: SearchFields,
    scores: { readonly known: boolean; readonly wanted: boolean },
    private readonly childFinder: ChildFinder | undefined,
  ) {
    this.virtualFields = Object.keys(fields.virtualFields).map((name) => [
      name,
      fields.expressions.virtualField(name)!,
    ]);
    this.addsScores = !scores.known && (scores.wanted || this.virtualFields.some(([, source]) => source.needsScores));
  }

  addTo(result: TopHits): TopHits {
    if (!this.addsScores && !this.childFinder && this.virtualFields.length === 0) return result;
    const { leaves } = this.matches.context;
    const hits = allHits(result);
    const inDocOrder = [...hits.keys()].sort((a, b) => hits[a].doc - hits[b].doc);
    leaves.forEach(({ segment }, index) => {
      const ranks = inDocOrder.filter((rank) => hits[rank].place === placeOf(leaves, index));
      if (ranks.length === 0) return;
      const own = ranks.map((rank) => hits[rank]);
      this.complete({ segment, index }, own).forEach((hit, i) => (hits[ranks[i]] = hit));
    });
    return withHits(result, hits);
  }

  private complete(leaf: LeafContext, hits: readonly Hit[]): Hit[] {
    startLeaf();
    const scorer = this.addsScores ? this.matches.untimedWeight(true).scorer(leaf) : undefined;
    const docs = hits.map((hit) => hit.doc);
    const children = this.childFinder?.childrenOf(leaf, docs);
    return hits.map((hit, i) => {
      this.matches.context.checkDeadline();
      const own = this.withVirtualFields(scorer ? { ...hit, score: scoreOf(scorer, hit.doc) } : hit, leaf.segment);
      if (!children) return own;
      const childHits = children[i].hits.map((child) => this.withVirtualFields(child, leaf.segment));
      return { ...own, children: { total: children[i].total, hits: childHits } };
    });
  }

  private withVirtualFields(hit: Hit, segment: Segment): Hit {
    if (this.virtualFields.length === 0) return hit;
    const values = this.virtualFields.map(
      ([name, source]) => [name, valueOfDoc(source, segment, hit.doc, hit.score)] as const,
    );
    return { ...hit, virtual: Object.fromEntries(values) };
  }
}

function scoreOf(scorer: Scorer, doc: number): number {
  const batch = batches.take();
  scorer.collect(doc, doc + 1, NO_FLOOR, batch);
  batches.giveBack();
  return Math.fround(scoreAt(batch, 0));
}
