import { heap } from '../kernels/heap.js';
import { checkDeadline } from '../search/deadline.js';
import type { CompareValues } from './field-value.js';
import { Labels } from './labels.js';
import type { Table } from './segment-table.js';
import type { FieldValue } from './sort.js';

/** How one set of labels is made from another. Several of the old ones may become one, and some none. */
export interface Relabelling {
  readonly compare: CompareValues;
  /** The old labels that have a new one. Default: all. */
  readonly span?: (base: Labels) => [from: number, to: number];
  /** Default: the label stays as it is. */
  readonly rename?: (label: FieldValue) => FieldValue;
}

const STEPS_BETWEEN_CHECKS = 4096;

/** Labels in another order, or under other names. */
export class RankedLabels extends Labels {
  readonly size: number;
  /** The number of ranks; each old label's rank, or -1; and an old label for each rank. */
  private readonly table: Table;

  /** `keep` decides where the table lives. */
  constructor(
    private readonly base: Labels,
    private readonly relabelling: Relabelling,
    keep: (build: () => Int32Array) => Table,
  ) {
    super(relabelling.compare);
    this.table = keep(() => this.rankAll());
    const table = this.table();
    this.size = heap.i32[table >> 2];
  }

  at(rank: number): FieldValue {
    const table = this.table();
    return this.renamed(heap.i32[(table >> 2) + 1 + this.base.size + rank]);
  }

  lookup(): number {
    return this.base.lookup(this.table() + 4);
  }

  private renamed(index: number): FieldValue {
    const label = this.base.at(index);
    return this.relabelling.rename?.(label) ?? label;
  }

  private rankAll(): Int32Array {
    const { base } = this;
    let steps = 0;
    const step = <T>(result: T): T => {
      if (++steps % STEPS_BETWEEN_CHECKS === 0) checkDeadline();
      return result;
    };
    const compare: CompareValues = (a, b) => step(this.compare(a, b));
    const [from, to] = this.relabelling.span?.(base) ?? [0, base.size];
    const labels = Array.from({ length: to - from }, (_, i) => step(this.renamed(from + i)));
    const order = [...labels.keys()].sort((a, b) => compare(labels[a], labels[b]));

    const table = new Int32Array(1 + base.size + order.length).fill(-1);
    let size = 0;
    order.forEach((i, place) => {
      if (place === 0 || compare(labels[order[place - 1]], labels[i]) !== 0) table[1 + base.size + size++] = from + i;
      table[1 + from + i] = size - 1;
    });
    table[0] = size;
    return table.subarray(0, 1 + base.size + size);
  }
}
