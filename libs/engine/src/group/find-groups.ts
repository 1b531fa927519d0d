// Two passes, as in Lucene. The first finds the best groups, and prunes as a sorted search does. The second counts
// their matches and ranks the hits of each.
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { MIN_LONG } from '../schema/column-value.js';
import { eachBatch } from '../search/each-batch.js';
import { eachLeaf } from '../search/each-leaf.js';
import type { Matches } from '../search/matches.js';
import type { Hit, TopHits } from '../search/top-hits.js';
import type { Segment } from '../segment/segment.js';
import { scanCompetitive } from '../sort/competitive-scan.js';
import { labelsOf, pinColumn, type Labels } from '../sort/labels.js';
import { MISSING_FIRST } from '../sort/leaf-keys.js';
import { LeafRanking } from '../sort/leaf-ranking.js';
import { zeroedForLeaf } from '../sort/segment-table.js';
import type { Sorter } from '../sort/sorter.js';
import { firstLeaders, type Grouping, type Leader } from './group-request.js';

const SELECT_MIN = kernels.SELECT_MIN.value;
const groupKeys = heap.allocate(kernels.KEYS_BYTES.value);

/** One segment's groups. Group 0 is the docs with no value, and the field's terms follow. */
class SegmentGroups {
  /** How many groups have a doc, at most. */
  readonly count: number;
  /** Points at an integer for each group, which starts as 0. */
  readonly slots: number;
  private readonly column: number;
  private readonly terms: Labels | undefined;

  constructor(segment: Segment, field: string) {
    this.column = pinColumn(segment, field, 'keyword');
    this.terms = this.column ? labelsOf(segment, field, 'keyword') : undefined;
    const termCount = this.terms?.size ?? 0;
    this.count = termCount + Number(!this.terms || segment.field(field)!.entry.docCount < segment.maxDoc);
    this.slots = zeroedForLeaf((termCount + 1) * 4);
  }

  keysOf(batch: number, size: number): number {
    if (this.column) kernels.fillColumnKeys(this.column, SELECT_MIN, 0, MISSING_FIRST, batch, size, groupKeys);
    else heap.i64.fill(MIN_LONG, groupKeys >> 3, (groupKeys >> 3) + size);
    return groupKeys;
  }

  valueAt(group: number): string | null {
    return group === 0 ? null : (this.terms!.at(group - 1) as string);
  }

  groupOf(value: string | null): number | undefined {
    if (value === null) return 0;
    const ordinal = this.terms?.indexOf(value) ?? -1;
    return ordinal < 0 ? undefined : ordinal + 1;
  }
}

export function findGroups(matches: Matches, grouping: Grouping, groupSorter: Sorter, hitSorter: Sorter): TopHits {
  const { field, values, limit, offset, hitLimit, hitOffset } = grouping;
  const chosen =
    values?.map((value) => ({ value })) ?? findLeaders(matches, field, groupSorter, offset + limit).slice(offset);
  const members = new Map(chosen.map(({ value }) => [value, { total: 0, hits: [] as Hit[] }]));
  const total = findMembers(matches, field, hitSorter, hitOffset + hitLimit, members);
  const groups = chosen.map((group) => {
    const { total, hits } = members.get(group.value)!;
    return { ...group, total, hits: hits.slice(hitOffset) };
  });
  return { hits: [], total, totalExact: true, groups };
}

function findLeaders(matches: Matches, field: string, sorter: Sorter, limit: number): Leader[] {
  if (limit === 0) return [];
  const { context } = matches;
  let leaders: Leader[] = [];
  eachLeaf(matches.weight(sorter.needsScores), context, (scorer, leaf, place) => {
    const groups = new SegmentGroups(leaf.segment, field);
    using ranking = new LeafRanking(sorter, leaf.segment, place);
    // A heap that can hold every group would never fill, and so never prune.
    const capacity = Math.min(limit, groups.count);
    const top = ranking.newHeap(capacity, { before: leaders[limit - 1]?.best, places: groups.slots });
    const visit = (batch: number, size: number): boolean => {
      ranking.offerLeaders(top, groups.keysOf(batch, size), batch, size);
      return true;
    };
    scanCompetitive({ scorer, keys: ranking.keys, top, inOrder: false, visit }, context, leaf);
    const found = ranking.drain(top).map(({ hit, group }) => ({ value: groups.valueAt(group), best: hit }));
    leaders = leaders.length === 0 ? found : firstLeaders([...leaders, ...found], sorter.order, limit);
  });
  return leaders;
}

/** Fills in `members`, and gives the number of all matches. */
function findMembers(
  matches: Matches,
  field: string,
  sorter: Sorter,
  limit: number,
  members: ReadonlyMap<string | null, { total: number; hits: Hit[] }>,
): number {
  const { context } = matches;
  let total = 0;
  eachLeaf(matches.weight(sorter.needsScores), context, (scorer, leaf, place) => {
    const groups = new SegmentGroups(leaf.segment, field);
    using ranking = new LeafRanking(sorter, leaf.segment, place);
    const present = [...members].flatMap(([value, found]) => {
      const group = groups.groupOf(value);
      if (group === undefined) return [];
      const top = ranking.newHeap(limit, { before: found.hits[limit - 1] });
      heap.i32[(groups.slots >> 2) + group] = top;
      return { found, top };
    });
    eachBatch(scorer, context, leaf, (batch, size) => {
      total += size;
      if (present.length > 0) ranking.offerMembers(groups.slots, groups.keysOf(batch, size), batch, size);
    });
    for (const { found, top } of present) {
      found.total += kernels.topRowsTotal(top);
      found.hits = [...found.hits, ...ranking.drain(top).map((row) => row.hit)].sort(sorter.order).slice(0, limit);
    }
  });
  return total;
}
