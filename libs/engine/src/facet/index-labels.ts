// One numbering for the labels of all of a searcher's segments, like Lucene's global ordinals. Making it reads every
// label once. With it, the segments' counts are added up without reading any.
import { kernels } from '../kernels/kernels.js';
import type { Segment } from '../segment/segment.js';
import { compareValues } from '../sort/field-value.js';
import { Labels, newLookup } from '../sort/labels.js';
import { RankedLabels } from '../sort/ranked-labels.js';
import { cachedTable, hasCachedTable } from '../sort/segment-table.js';
import type { FieldValue } from '../sort/sort.js';
import { Tally } from './tally.js';

/** All the labels are in memory while they are numbered. */
const MAX_LABELS = 1_000_000;
/** It is made once searches have had to read this share of the labels, so it costs at most a few times what they did. */
const WORTHWHILE_SHARE = 1 / 4;
const REMEMBERED_KEYS = 256;

const labelsRead = new Map<string, number>();

const serials = new WeakMap<Segment, number>();
let nextSerial = 0;

function serialOf(segment: Segment): number {
  if (!serials.has(segment)) serials.set(segment, nextSerial++);
  return serials.get(segment)!;
}

/** Each segment's labels, one segment after the other. */
export class IndexLabels extends Labels {
  readonly size: number;
  private readonly segments: readonly Segment[];
  private readonly starts = [0];
  private readonly key: string;

  /** `name` tells these labels from the segments' others. */
  constructor(
    private readonly bySegment: ReadonlyMap<Segment, Labels>,
    name: string,
  ) {
    super();
    this.segments = [...bySegment.keys()];
    for (const labels of bySegment.values()) this.starts.push(this.starts.at(-1)! + labels.size);
    this.size = this.starts.at(-1)!;
    this.key = `index ${this.segments.map(serialOf).join()} ${name}`;
  }

  get isNumbered(): boolean {
    return hasCachedTable(this.segments[0], this.key);
  }

  /** For a search that is about to read the labels of its tallies. Says whether to number them all instead. */
  isWorthNumbering(tallies: readonly Tally[]): boolean {
    const read = tallies.reduce((sum, tally) => sum + tally.labelCount, labelsRead.get(this.key) ?? 0);
    if (labelsRead.size >= REMEMBERED_KEYS) labelsRead.clear();
    const isWorthIt = this.size <= MAX_LABELS && read >= this.size * WORTHWHILE_SHARE;
    labelsRead.set(this.key, isWorthIt ? 0 : read);
    return isWorthIt;
  }

  at(index: number): FieldValue {
    const place = this.starts.findLastIndex((start) => start <= index);
    return this.bySegment.get(this.segments[place])!.at(index - this.starts[place]);
  }

  lookup(ranks = 0): number {
    return newLookup(0, 0, ranks);
  }

  /** The caller disposes of the sum. */
  sum(tallies: ReadonlyMap<Segment, Tally>): Tally {
    const merged = new RankedLabels(this, { compare: compareValues }, (build) =>
      cachedTable(this.segments[0], this.key, build),
    );
    const lookup = merged.lookup();
    const sum = new Tally(merged);
    for (const [segment, { counts, labels, total }] of tallies) {
      kernels.addCounts(counts, labels.size, lookup, this.starts[this.segments.indexOf(segment)], sum.counts);
      sum.total += total;
    }
    return sum;
  }
}
