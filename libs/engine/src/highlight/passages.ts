import { cutAfter, cutBefore } from './boundaries.js';
import type { Match, MatchedWord, Span } from './matches.js';

export interface Passage extends Span {
  /** The matched words inside it, in text order, each once. */
  readonly words: readonly MatchedWord[];
}

export interface PassageLimits {
  readonly count: number;
  /** In UTF-16 units. Only a single word that is longer makes a passage exceed it. */
  readonly length: number;
  /** How many distinct clauses there are to find. */
  readonly clauses: number;
}

/** A match that fits in a passage. */
type Piece = Match & Span;

/** A run of pieces that fits in a passage. More distinct clauses are better, then more pieces. */
interface Cluster extends Span {
  readonly distinct: number;
  readonly total: number;
}

/** After this many new pieces, those that are not in or near the best passages so far are forgotten. */
const BATCH = 4096;

const inTextOrder = (a: Span, b: Span): number => a.value - b.value || a.start - b.start;

const overlap = (a: Span, b: Span, margin = 0): boolean =>
  a.value === b.value && a.start < b.end + margin && b.start < a.end + margin;

/** A phrase stays together, unless its words lie too far apart. */
function piecesOf({ clause, words }: Match, length: number): Piece[] {
  const { value, start } = words[0];
  const last = words[words.length - 1];
  if (last.value === value && last.end - start <= length) return [{ clause, words, value, start, end: last.end }];
  return words.map((word) => ({ clause, words: [word], value: word.value, start: word.start, end: word.end }));
}

/** Slides a window over pieces in text order. Of equal clusters the first wins. */
function bestCluster(pieces: readonly Piece[], { length, clauses }: PassageLimits): Cluster {
  const counts = new Int32Array(clauses);
  let best = { first: 0, distinct: 0, total: 0 };
  let distinct = 0;
  let next = 0;
  for (const [first, { value, start, clause }] of pieces.entries()) {
    for (; next < pieces.length; next++) {
      const piece = pieces[next];
      if (next > first && (piece.value !== value || piece.end - start > length)) break;
      if (counts[piece.clause]++ === 0) distinct++;
    }
    const total = next - first;
    if (distinct > best.distinct || (distinct === best.distinct && total > best.total))
      best = { first, distinct, total };
    if (--counts[clause] === 0) distinct--;
  }
  const { value, start } = pieces[best.first];
  const end = pieces.slice(best.first, best.first + best.total).reduce((last, piece) => Math.max(last, piece.end), 0);
  return { value, start, end, distinct: best.distinct, total: best.total };
}

/** Adds context evenly on both sides, as far as the text and the passages already taken allow. */
function widen(cluster: Cluster, text: string, taken: readonly Span[], length: number): Cluster {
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
  return { ...cluster, start, end };
}

function bestClusters(pieces: Piece[], values: readonly string[], limits: PassageLimits): Cluster[] {
  const taken: Cluster[] = [];
  let left = pieces.sort(inTextOrder);
  while (left.length > 0 && taken.length < limits.count) {
    const cluster = bestCluster(left, limits);
    const widened = widen(cluster, values[cluster.value], taken, limits.length);
    taken.push(widened);
    left = left.filter((piece) => !overlap(piece, widened));
  }
  return taken;
}

function passageOf({ value, start, end }: Span, pieces: readonly Piece[]): Passage {
  const words = new Set(pieces.flatMap((piece) => (piece.value === value ? piece.words : [])));
  return {
    value,
    start,
    end,
    words: [...words].filter((word) => word.start >= start && word.end <= end).sort(inTextOrder),
  };
}

/**
 * The best passages, best first. Memory is bounded however many matches there are. Where there are thousands,
 * reading stops once every passage holds every clause, since later ones could only hold them more often.
 */
export function choosePassages(matches: Iterable<Match>, values: readonly string[], limits: PassageLimits): Passage[] {
  let pieces: Piece[] = [];
  let capacity = BATCH;
  for (const match of matches) {
    // An empty keyword has nothing to show.
    for (const piece of piecesOf(match, limits.length)) if (piece.end > piece.start) pieces.push(piece);
    if (pieces.length < capacity) continue;

    const newest = pieces[pieces.length - 1];
    const best = bestClusters(pieces, values, limits);
    const kept = [...best, newest];
    pieces = pieces.filter((piece) => kept.some((span) => overlap(piece, span, limits.length)));
    capacity = pieces.length * 2 + BATCH;
    // A passage at the edge of what has been read may have words that are not marked yet.
    const isFinal = (cluster: Cluster) =>
      cluster.distinct === limits.clauses && !overlap(cluster, newest, limits.length);
    if (best.length === limits.count && best.every(isFinal)) break;
  }
  return bestClusters(pieces, values, limits).map((cluster) => passageOf(cluster, pieces));
}
