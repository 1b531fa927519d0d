/** One word of a phrase: its place in the phrase, and where it stands in the document. */
export interface PhraseWord {
  readonly term: string;
  readonly offset: number;
  readonly positions: readonly number[];
}

/** What a phrase counts as, in place of a term's frequency. Every word must occur. */
export function phraseFrequency(words: readonly PhraseWord[], slop: number): number {
  if (slop === 0) {
    const starts = words[0].positions.map((position) => position - words[0].offset);
    return starts.filter((start) => words.every((word) => word.positions.includes(start + word.offset))).length;
  }
  let frequency = 0;
  for (const distance of candidateDistances(words)) {
    if (distance <= slop) frequency = Math.fround(frequency + Math.fround(1 / (1 + distance)));
  }
  return frequency;
}

class Cursor {
  constructor(
    readonly word: PhraseWord,
    public index: number,
  ) {}

  /** Where the phrase would start if this word were in its place. */
  get start(): number {
    return this.word.positions[this.index] - this.word.offset;
  }

  get exhausted(): boolean {
    return this.index >= this.word.positions.length;
  }
}

const earliest = (cursors: Cursor[]): Cursor => cursors.reduce((a, b) => (b.start < a.start ? b : a));

/**
 * Lucene's greedy walk, which defines the score: it does not try every choice of occurrences. Each word has a cursor,
 * and a choice's distance is the spread of their starts. The earliest cursor moves on until it passes the second
 * earliest, and the least distance on the way is one candidate.
 */
function* candidateDistances(words: readonly PhraseWord[]): Generator<number> {
  const cursors = words.map((word, i) => {
    const earlierRepeats = words.slice(0, i).filter((other) => other.term === word.term).length;
    return new Cursor(word, earlierRepeats);
  });
  if (cursors.some((cursor) => cursor.exhausted)) return;
  const latestStart = (): number => Math.max(...cursors.map((cursor) => cursor.start));

  for (;;) {
    const lead = earliest(cursors);
    const second = earliest(cursors.filter((cursor) => cursor !== lead)).start;
    let distance = Infinity;
    do {
      distance = Math.min(distance, latestStart() - lead.start);
      if (!advance(lead, cursors)) return yield distance;
    } while (lead.start <= second);
    yield distance;
  }
}

/** Two repeats of a word cannot share an occurrence, so a cursor pushes on the one that it runs into. */
function advance(cursor: Cursor, cursors: Cursor[]): boolean {
  cursor.index++;
  if (cursor.exhausted) return false;
  const met = cursors.find(
    (other) => other !== cursor && other.word.term === cursor.word.term && other.index === cursor.index,
  );
  return met === undefined || advance(earliest([cursor, met]), cursors);
}
