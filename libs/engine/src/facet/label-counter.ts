import { kernels } from '../kernels/kernels.js';
import type { SearchContext } from '../search/search-context.js';
import type { SearchFields } from '../search/search-fields.js';
import type { Segment } from '../segment/segment.js';
import { checkValue, VALUE_TYPES, type ValueType } from '../sort/field-value.js';
import { hasColumn, labelsOf, pinColumn, type Labels } from '../sort/labels.js';
import { zeroedForLeaf } from '../sort/segment-table.js';
import type { CountBatch, FacetCounter } from './facet-counter.js';
import type { FacetResult, LabelFacetRequest } from './facet.js';
import { IndexLabels } from './index-labels.js';
import { mergeFacet, openingChoice } from './merge-facet.js';
import { childLabels } from './paths.js';
import { Tally } from './tally.js';

/** Counts each segment by its own numbering of the labels, and merges the segments only at the end. */
export class LabelCounter implements FacetCounter {
  readonly needsScores = false;
  private readonly type: ValueType;
  private readonly tallies = new Map<Segment, Tally>();

  constructor(
    subject: string,
    private readonly field: string,
    private readonly request: LabelFacetRequest,
    fields: SearchFields,
  ) {
    const { path, leastOnly, labels = [], after } = request;
    if (path || leastOnly) fields.typeOf(field, `A facet with ${path ? 'a "path"' : '"leastOnly"'}`, ['keyword']);
    this.type = fields.typeOf(field, 'A facet with no "ranges"', VALUE_TYPES);
    for (const label of after === undefined ? labels : [after]) checkValue(subject, this.type, label);
  }

  forSegment(segment: Segment): CountBatch | undefined {
    const { field, type, request } = this;
    const column = pinColumn(segment, field, type);
    if (!column) return undefined;
    const tally = new Tally(this.labelsIn(segment));
    this.tallies.set(segment, tally);
    if (type === 'keyword' && !request.path) {
      const { leastOnly = false } = request;
      return (batch, size) => (tally.total += kernels.countOrdinals(column, batch, size, leastOnly, tally.counts));
    }
    const lookup = tally.labels.lookup();
    const lastDocs = zeroedForLeaf(tally.labels.size * 4);
    return (batch, size) => (tally.total += kernels.countLabels(column, lookup, batch, size, tally.counts, lastDocs));
  }

  result(context: SearchContext): FacetResult {
    const { request } = this;
    const tallies = [...this.tallies.values()].filter((tally) => tally.total > 0);
    if (tallies.length === 1) return tallies[0].answer(request);
    const whole = tallies.length > 1 ? this.indexLabels(context) : undefined;
    if (whole?.isNumbered) return this.answerBy(whole);

    const opening = tallies.map((tally) => tally.answer(openingChoice(request)));
    const merge = mergeFacet(request, opening);
    let step = merge.next();
    for (let hasPaged = false; !step.done;) {
      context.checkDeadline();
      if (!hasPaged && step.value.some((choice) => choice?.order === 'label')) {
        if (whole?.isWorthNumbering(tallies)) return this.answerBy(whole);
        hasPaged = true;
      }
      step = merge.next(step.value.map((choice, i) => choice && tallies[i].answer(choice)));
    }
    return step.value;
  }

  [Symbol.dispose](): void {
    for (const tally of this.tallies.values()) tally[Symbol.dispose]();
  }

  private labelsIn(segment: Segment): Labels {
    const { field, type, request } = this;
    return request.path ? childLabels(segment, field, request) : labelsOf(segment, field, type);
  }

  /** Segments with no match are included, so that every search of these leaves shares one numbering. */
  private indexLabels({ leaves }: SearchContext): IndexLabels {
    const { field, type, request } = this;
    const bySegment = leaves
      .filter(({ segment }) => hasColumn(segment, field, type))
      .map(({ segment }) => [segment, this.tallies.get(segment)?.labels ?? this.labelsIn(segment)] as const);
    return new IndexLabels(new Map(bySegment), JSON.stringify([field, request.path, request.separator]));
  }

  private answerBy(whole: IndexLabels): FacetResult {
    using sum = whole.sum(this.tallies);
    return sum.answer(this.request);
  }
}
