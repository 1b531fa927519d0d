import { kernels } from '../../kernels/kernels.js';
import { giveBackWindowBits, takeWindowBits } from '../workspace.js';
import { docAt, EXCLUDE, floorWithMargin, NarrowingScorer, NO_FLOOR, PREFER, REQUIRE, type Scorer } from './scorer.js';

/** About how many nanoseconds one clause takes to judge one candidate. */
const CANDIDATE_COST = 3;

/**
 * Required clauses, with an optional and an excluded one. The rarest required clause proposes candidates. After each
 * later clause, the candidates that cannot reach the floor with all that is still to come are dropped.
 */
export class ConjunctionScorer extends NarrowingScorer {
  readonly cost: number;
  readonly markCost: number;
  override readonly prefersMarking: boolean;
  private readonly required: readonly Scorer[];
  /** Each required clause's best score in the current window, and then the optional one's. */
  private readonly maxScores: number[];

  constructor(
    required: readonly Scorer[],
    private readonly optional: Scorer | undefined,
    private readonly excluded: Scorer | undefined,
    maxDoc: number,
  ) {
    super();
    this.required = required.toSorted((a, b) => a.cost - b.cost);
    this.maxScores = [...required, optional].map(() => 0);
    this.cost = this.required[0].cost;

    const clauses = excluded ? [...required, excluded] : required;
    const byCandidates = this.cost * CANDIDATE_COST * clauses.length;
    const byBits = clauses.reduce((sum, clause) => sum + clause.markCost + maxDoc / 128, 0);
    this.prefersMarking = byBits < byCandidates;
    this.markCost = Math.min(byBits, byCandidates);
  }

  maxScore(from: number, to: number): number {
    const { required, maxScores } = this;
    let sum = (maxScores[required.length] = this.optional?.maxScore(from, to) ?? 0);
    for (let i = 0; i < required.length; i++) sum += maxScores[i] = required[i].maxScore(from, to);
    return sum;
  }

  collect(from: number, to: number, floor: number, batch: number): number {
    const { required, optional, maxScores } = this;
    const best = this.bestFor(from, to, floor);
    if (best <= floor) return 0;
    floor = floorWithMargin(floor, best);

    // Once the required clauses alone cannot reach the floor, the optional one is required too, and may lead.
    const optionalLeads = optional && optional.cost < this.cost && best - maxScores[required.length] <= floor;
    const lead = optionalLeads ? required.length : 0;
    const rest = best - maxScores[lead];
    const size = (optionalLeads ? optional : required[0]).collect(from, to, floor - rest, batch);
    return this.applyOthers(lead, batch, size, floor, rest);
  }

  protected narrow(batch: number, size: number, floor: number): number {
    const best = this.bestFor(docAt(batch, 0), docAt(batch, size - 1) + 1, floor);
    return this.applyOthers(-1, batch, size, floorWithMargin(floor, best), best);
  }

  override mark(from: number, to: number, bits: number): void {
    if (!this.prefersMarking) return super.mark(from, to, bits);
    const matches = takeWindowBits(from, to);
    this.required[0].mark(from, to, matches);
    for (let i = 1; i < this.required.length; i++) combine(kernels.andBits, matches, this.required[i], from, to);
    if (this.excluded) combine(kernels.andNotBits, matches, this.excluded, from, to);
    kernels.orBits(bits, matches, from, to);
    giveBackWindowBits();
  }

  /** With no floor there is nothing to prune, and bounds of zero keep every later floor negative. */
  private bestFor(from: number, to: number, floor: number): number {
    if (floor >= 0) return this.maxScore(from, to);
    for (let i = 0; i < this.maxScores.length; i++) this.maxScores[i] = 0;
    return 0;
  }

  /** Applies every clause but the `lead`. Together they can add at most `rest`. */
  private applyOthers(lead: number, batch: number, size: number, floor: number, rest: number): number {
    const { required, optional, excluded } = this;
    for (let i = 0; i < required.length && size > 0; i++) {
      if (i === lead) continue;
      rest -= this.maxScores[i];
      size = required[i].apply(REQUIRE, batch, size, floor - rest);
    }
    if (excluded && size > 0) size = excluded.apply(EXCLUDE, batch, size, NO_FLOOR);
    if (optional && size > 0 && lead !== required.length) size = optional.apply(PREFER, batch, size, floor);
    return size;
  }
}

function combine(operation: typeof kernels.andBits, matches: number, clause: Scorer, from: number, to: number): void {
  const bits = takeWindowBits(from, to);
  clause.mark(from, to, bits);
  operation(matches, bits, from, to);
  giveBackWindowBits();
}
