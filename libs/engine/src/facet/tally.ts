import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { Labels } from '../sort/labels.js';
import { DEFAULT_LABELS } from './facet-request.js';
import type { FacetCount, FacetResult } from './facet.js';
import type { LabelChoice } from './merge-facet.js';

const MAX_COUNT = 2 ** 31 - 1;

/** A count for each label. Only the labels that are chosen are ever read as values. */
export class Tally implements Disposable {
  /** Points at a 32-bit count for each label. */
  readonly counts: number;
  total = 0;

  constructor(readonly labels: Labels) {
    this.counts = heap.allocateZeroed(labels.size * 4);
  }

  /** How many labels have been counted. */
  get labelCount(): number {
    return kernels.countNonZero(this.counts, this.labels.size);
  }

  answer(choice: LabelChoice): FacetResult {
    const labelCount = choice.countLabels && { labelCount: this.labelCount };
    return { counts: this.choose(choice), total: this.total, ...labelCount };
  }

  [Symbol.dispose](): void {
    heap.release(this.counts);
  }

  private choose({ labels, order, after, limit = DEFAULT_LABELS, minCount = 1 }: LabelChoice): FacetCount[] {
    if (labels) return labels.map((value) => ({ value, count: this.countAt(this.labels.indexOf(value)) }));
    if (limit === 0) return [];
    const [start, isAfter] = after === undefined ? [0, false] : this.labels.locate(after);
    const chosen =
      order === 'label' ? this.first(start + Number(isAfter), limit, minCount) : this.commonest(limit, minCount);
    return chosen.map((index) => ({ value: this.labels.at(index), count: this.countAt(index) }));
  }

  private first(from: number, limit: number, least: number): number[] {
    const chosen = [];
    for (let at = from; chosen.length < limit && (at = this.next(at, least)) < this.labels.size; at++) chosen.push(at);
    return chosen;
  }

  /** Trims the list whenever it doubles. From then on a label has to beat the last, since it would lose a tie. */
  private commonest(limit: number, minCount: number): number[] {
    const trimmed = (indexes: number[]): number[] =>
      indexes.sort((a, b) => this.countAt(b) - this.countAt(a) || a - b).slice(0, limit);
    let chosen: number[] = [];
    for (let at = 0, least = minCount; (at = this.next(at, least)) < this.labels.size; at++) {
      if (chosen.push(at) < 2 * limit) continue;
      chosen = trimmed(chosen);
      least = this.countAt(chosen[limit - 1]) + 1;
    }
    return trimmed(chosen);
  }

  private next(from: number, least: number): number {
    return kernels.nextCountOf(this.counts, this.labels.size, from, Math.min(least, MAX_COUNT));
  }

  private countAt(index: number): number {
    return index < 0 ? 0 : heap.i32[(this.counts >> 2) + index];
  }
}
