import type { ValueSource } from '../expression/leaf-values.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { columnBounds, MAX_LONG, MIN_LONG } from '../schema/column-value.js';
import type { SearchFields } from '../search/search-fields.js';
import type { Segment } from '../segment/segment.js';
import { pinColumn } from '../sort/labels.js';
import { MISSING_LAST } from '../sort/leaf-keys.js';
import { copyForLeaf } from '../sort/segment-table.js';
import type { CountBatch, FacetCounter } from './facet-counter.js';
import type { FacetResult, RangeFacetRequest } from './facet.js';
import { numericBounds, RANGE_TYPES, type RangeType } from './value-range.js';

const SELECT_MIN = kernels.SELECT_MIN.value;
const NOTHING: [bigint, bigint] = [MAX_LONG, MIN_LONG];

const keys = heap.allocate(kernels.KEYS_BYTES.value);

/**
 * The ranges' ends cut all values into intervals. A doc with one value is counted in its interval, however many ranges
 * overlap there. A segment where docs have several is counted range by range, so that no doc counts twice.
 */
export class RangeCounter implements FacetCounter {
  readonly needsScores: boolean;
  private readonly computed: ValueSource | undefined;
  private readonly type: RangeType;
  /** Each range's least and greatest column value. */
  private readonly bounds: readonly [bigint, bigint][];
  /** Where each interval starts. */
  private readonly edges: BigInt64Array;
  /** Points at a count for each range, an unused one, and one for each interval. */
  private counts = 0;
  private countedByRange = 0;

  constructor(
    subject: string,
    private readonly field: string,
    private readonly request: RangeFacetRequest,
    fields: SearchFields,
  ) {
    const { expression, ranges } = request;
    const { expressions } = fields;
    this.computed = expression === undefined ? expressions.virtualField(field) : expressions.compile(expression);
    this.needsScores = this.computed?.needsScores ?? false;
    this.type = this.computed ? 'double' : fields.typeOf(field, 'A facet with "ranges"', RANGE_TYPES);
    this.bounds = ranges.map((range) => columnBounds(this.type, numericBounds(subject, this.type, range)) ?? NOTHING);
    const ends = this.bounds.flatMap(([least, greatest]) => (greatest < MAX_LONG ? [least, greatest + 1n] : [least]));
    this.edges = BigInt64Array.from(new Set([MIN_LONG, ...ends])).sort();
  }

  forSegment(segment: Segment): CountBatch | undefined {
    const { bounds, edges } = this;
    this.counts ||= heap.allocateZeroed((bounds.length + 1 + edges.length) * 4);
    if (this.computed) {
      const values = this.computed.forSegment(segment);
      return this.byInterval((batch, size) => {
        values.fill(batch, size, keys);
        kernels.encodeDoubleKeys(Infinity, 0, MISSING_LAST, size, keys);
      });
    }

    const column = pinColumn(segment, this.field, this.type);
    if (!column) return undefined;
    if (kernels.totalValueCount(column, segment.maxDoc) === segment.field(this.field)!.entry.docCount) {
      return this.byInterval((batch, size) =>
        kernels.fillColumnKeys(column, SELECT_MIN, 0, MISSING_LAST, batch, size, keys),
      );
    }
    const ranges = copyForLeaf(BigInt64Array.from(bounds.flat()));
    return (batch, size) => {
      this.countedByRange += kernels.countRanges(column, batch, size, ranges, bounds.length, this.counts);
    };
  }

  result(): FacetResult {
    const { bounds, edges } = this;
    const countAt = (index: number): number => (this.counts ? heap.i32[(this.counts >> 2) + index] : 0);
    const counts = this.request.ranges.map(({ label }, i) => ({ value: label, count: countAt(i) }));
    let total = this.countedByRange;
    edges.forEach((edge, interval) => {
      const count = countAt(bounds.length + 1 + interval);
      if (count === 0) return;
      const covering = counts.filter((_, i) => bounds[i][0] <= edge && edge <= bounds[i][1]);
      for (const range of covering) range.count += count;
      if (covering.length > 0) total += count;
    });
    return { counts, total };
  }

  [Symbol.dispose](): void {
    heap.release(this.counts);
    this.counts = 0;
  }

  private byInterval(fillKeys: CountBatch): CountBatch {
    const edges = copyForLeaf(this.edges);
    const counts = this.counts + this.bounds.length * 4;
    return (batch, size) => {
      fillKeys(batch, size);
      kernels.countIntervals(keys, size, edges, this.edges.length, counts);
    };
  }
}
