// Which stretches of one doc each kind of span query matches. They follow Lucene's rules, which take the first
// clause that fits and never go back, so not every possible arrangement is listed.

/** The positions from `start` up to `end`. A list of spans is in order of `start`, then `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** How loose the match is. It adds `1 / (1 + width)` to the frequency. */
  readonly width: number;
}

/** Is told of each span that is found, and the span of each clause that it is made of. For highlighting. */
type OnMatch = (span: Span, parts: Span[]) => void;

const byPlace = (a: Span, b: Span): number => a.start - b.start || a.end - b.end;

export function termSpans(positions: readonly number[]): Span[] {
  return positions.map((start) => ({ start, end: start + 1, width: 0 }));
}

export function eitherSpans(clauses: readonly (readonly Span[])[]): Span[] {
  return clauses.flat().sort(byPlace);
}

export function orderedSpans(
  [leading, ...others]: readonly (readonly Span[])[],
  slop: number,
  onMatch?: OnMatch,
): Span[] {
  const found = [];
  const next = others.map(() => 0);
  for (const first of leading) {
    let { end } = first;
    let width = 0;
    for (const [i, spans] of others.entries()) {
      while (next[i] < spans.length && spans[next[i]].start < end) next[i]++;
      if (next[i] === spans.length) return found;
      width += spans[next[i]].start - end;
      end = spans[next[i]].end;
    }
    if (width > slop) continue;
    found.push({ start: first.start, end, width });
    onMatch?.(found[found.length - 1], [first, ...others.map((spans, i) => spans[next[i]])]);
  }
  return found;
}

/**
 * Takes one span from each clause, and moves the earliest on. The spans may overlap. Which of two equal spans moves
 * first changes the score, so the clauses are kept in a binary heap, as Lucene keeps them.
 */
export function unorderedSpans(clauses: readonly (readonly Span[])[], slop: number, onMatch?: OnMatch): Span[] {
  if (clauses.some((spans) => spans.length === 0)) return [];
  const heap = clauses.map((spans) => ({ spans, next: 0 }));
  const spanAt = (place: number): Span => heap[place].spans[heap[place].next];
  const isBefore = (a: number, b: number): boolean => a < heap.length && byPlace(spanAt(a), spanAt(b)) < 0;
  const swap = (a: number, b: number): void => void ([heap[a], heap[b]] = [heap[b], heap[a]]);
  for (let added = 1; added < heap.length; added++) {
    for (let at = added; at > 0 && isBefore(at, (at - 1) >> 1); at = (at - 1) >> 1) swap(at, (at - 1) >> 1);
  }

  const found = [];
  for (let end = 0; ;) {
    let covered = 0;
    for (let place = 0; place < heap.length; place++) {
      covered += spanAt(place).end - spanAt(place).start;
      end = Math.max(end, spanAt(place).end);
    }
    const { start } = spanAt(0);
    if (end - start - covered <= slop) {
      found.push({ start, end, width: end - start });
      onMatch?.(
        found[found.length - 1],
        heap.map((_, place) => spanAt(place)),
      );
    }
    if (++heap[0].next === heap[0].spans.length) return found;

    for (let at = 0, child = 1; ; at = child, child = 2 * at + 1) {
      if (isBefore(child + 1, child)) child++;
      if (!isBefore(child, at)) break;
      swap(at, child);
    }
  }
}

/** Keeps the spans that have no excluded one inside, within `before` positions ahead, or within `after` behind. */
export function spansApartFrom(
  spans: readonly Span[],
  excluded: readonly Span[],
  before: number,
  after: number,
): Span[] {
  let next = 0;
  return spans.filter(({ start, end }) => {
    while (next < excluded.length && excluded[next].end <= start - before) next++;
    return next === excluded.length || excluded[next].start - after >= end;
  });
}
