import { cutAfter, cutBefore } from './boundaries.js';
import type { Match } from './field-matcher.js';
import { passageOf, type Passage, type Stretch } from './passage.js';

export interface PassageLimits {
  readonly count: number;
  /** In UTF-16 units. Only a single word that is longer makes a passage exceed it. */
  readonly length: number;
  /** How many distinct clauses there are to find. */
  readonly clauses: number;
}

/** A match that fits in a passage. */
type Piece = Match & Stretch;

/** A run of pieces that fits in a passage. More distinct clauses are better, then more pieces. */
interface Cluster extends Stretch {
  readonly distinct: number;
}

/** After this many new pieces, those that are not in or near the best passages so far are forgotten. */
const BATCH = 4096;

const inTextOrder = (a: Stretch, b: Stretch): number => a.value - b.value || a.start - b.start;

const overlap = (a: Stretch, b: Stretch, margin = 0): boolean =>
  a.value === b.value && a.start < b.end + margin && b.start < a.end + margin;

/** Takes a field's matches as they are found. Its memory is bounded however many there are. */
export class PassageChooser {
  private pieces: Piece[] = [];
  private capacity = BATCH;

  constructor(
    private readonly values: readonly string[],
    private readonly limits: PassageLimits,
  ) {}

  /**
   * Gives false when there is no need to read on: there have been thousands of matches and every passage holds every
   * clause, so later ones could only hold them more often.
   */
  add({ clause, words }: Match): boolean {
    let { start, end } = words[0];
    for (const word of words) {
      start = Math.min(start, word.start);
      end = Math.max(end, word.end);
    }
    const { value } = words[0];
    // A phrase stays together, unless its words lie too far apart.
    if (words.length > 1 && (words[words.length - 1].value !== value || end - start > this.limits.length)) {
      return words.every((word) => this.add({ clause, words: [word] }));
    }
    // An empty keyword has nothing to show, and a user's tokenizer may point past the text.
    if (end > start && end <= this.values[value].length) this.pieces.push({ clause, words, value, start, end });
    return this.pieces.length < this.capacity || this.forgetLesser();
  }

  /** Best first. */
  passages(): Passage[] {
    return this.bestClusters().map((cluster) => passageOf(cluster, this.values[cluster.value], this.pieces));
  }

  private forgetLesser(): boolean {
    const { count, length, clauses } = this.limits;
    const newest = this.pieces[this.pieces.length - 1];
    const best = this.bestClusters();
    const kept = [...best, newest];
    this.pieces = this.pieces.filter((piece) => kept.some((stretch) => overlap(piece, stretch, length)));
    this.capacity = this.pieces.length * 2 + BATCH;
    // A passage at the edge of what has been read may have words that are not marked yet.
    return best.length < count || best.some((each) => each.distinct < clauses || overlap(each, newest, length));
  }

  private bestClusters(): Cluster[] {
    const taken: Cluster[] = [];
    let left = this.pieces.length > 1 ? this.pieces.sort(inTextOrder) : this.pieces;
    while (left.length > 0 && taken.length < this.limits.count) {
      const widened = this.widen(this.bestCluster(left), taken);
      taken.push(widened);
      left = left.filter((piece) => !overlap(piece, widened));
    }
    return taken;
  }

  /** Slides a window over pieces in text order. Of equal clusters the first wins. */
  private bestCluster(pieces: readonly Piece[]): Cluster {
    const counts = new Array<number>(this.limits.clauses).fill(0);
    let best = { first: 0, distinct: 0, total: 0 };
    for (let first = 0, next = 0, distinct = 0; first < pieces.length; first++) {
      const { value, start, clause } = pieces[first];
      for (; next < pieces.length; next++) {
        const piece = pieces[next];
        if (next > first && (piece.value !== value || piece.end - start > this.limits.length)) break;
        if (counts[piece.clause]++ === 0) distinct++;
      }
      const total = next - first;
      if (distinct > best.distinct || (distinct === best.distinct && total > best.total))
        best = { first, distinct, total };
      if (--counts[clause] === 0) distinct--;
    }
    const { value, start } = pieces[best.first];
    let end = 0;
    for (let i = best.first; i < best.first + best.total; i++) end = Math.max(end, pieces[i].end);
    return { value, start, end, distinct: best.distinct };
  }

  /** Adds context evenly on both sides, as far as the text and the passages already taken allow. */
  private widen(cluster: Cluster, taken: readonly Stretch[]): Cluster {
    const { length } = this.limits;
    const text = this.values[cluster.value];
    let floor = 0;
    let ceiling = text.length;
    for (const { value, start, end } of taken) {
      if (value !== cluster.value) continue;
      if (end <= cluster.start) floor = Math.max(floor, end);
      if (start >= cluster.end) ceiling = Math.min(ceiling, start);
    }
    const spare = Math.max(0, length - (cluster.end - cluster.start));
    const before = Math.max(spare >> 1, spare - (ceiling - cluster.end));
    const start = cutBefore(text, Math.max(floor, cluster.start - before), cluster.start);
    const end = cutAfter(text, Math.max(cluster.end, Math.min(ceiling, start + length)), cluster.end);
    return { value: cluster.value, start, end, distinct: cluster.distinct };
  }
}
