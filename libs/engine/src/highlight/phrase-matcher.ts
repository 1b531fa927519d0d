import type { Token } from '../analysis/analyzer.js';
import type { PhraseClause } from './clauses.js';

interface Slot<Word> {
  /** The word's place in the phrase. */
  readonly offset: number;
  /** The latest words with one of its terms, oldest first. Slots with the same terms share the array. */
  readonly recent: Word[];
  /** The next slot with the same terms, which has to take a later word. */
  repeat: number;
}

/**
 * Finds a phrase in a stream of words. A word at `position` in a slot at `offset` says that the phrase starts at
 * `position - offset`. As in Lucene, the words match when those starts are at most `slop` apart.
 */
export class PhraseMatcher<Word extends Token> {
  private readonly slots: Slot<Word>[] = [];
  /** For each term, the last slot of each set of terms that it is in. */
  private readonly lastSlots = new Map<string, Slot<Word>[]>();
  private readonly slop: number;
  /** An older word of a term is never the best choice: too many later ones would do as well. */
  private readonly memory: number;

  constructor({ words, positions, slop = 0 }: Omit<PhraseClause, 'kind'>) {
    const lastWithTerms = new Map<string, number>();
    words.forEach((terms, i) => {
      const key = JSON.stringify(terms.toSorted());
      const earlier = this.slots[lastWithTerms.get(key) ?? i] as Slot<Word> | undefined;
      if (earlier) earlier.repeat = i;
      this.slots.push({
        offset: positions ? positions[i] - positions[0] : i,
        recent: earlier?.recent ?? [],
        repeat: -1,
      });
      lastWithTerms.set(key, i);
    });
    for (const i of lastWithTerms.values()) {
      for (const term of new Set(words[i]))
        this.lastSlots.set(term, [...(this.lastSlots.get(term) ?? []), this.slots[i]]);
    }
    this.slop = slop;
    this.memory = (this.slots.at(-1)?.offset ?? 0) + words.length;
  }

  /** Forgets the words so far. */
  reset(): void {
    for (const { recent } of this.slots) recent.length = 0;
  }

  /** Takes the next word of the text. Gives the closest occurrence that ends with it, in text order. */
  add(word: Word): Word[] | undefined {
    const slots = this.lastSlots.get(word.term) ?? [];
    for (const { recent } of slots) {
      if (recent.at(-1)?.position === word.position) recent.pop();
      if (recent.push(word) > this.memory) recent.shift();
    }

    let best: Word[] | undefined;
    let allowed = this.slop;
    for (const { offset } of slots) {
      const start = word.position - offset;
      for (let latest = start; latest - start <= Math.min(allowed, offset); latest++) {
        const words = this.latestWords(latest - allowed, latest);
        if (!words?.includes(word)) continue;
        best = words;
        allowed = latest - Math.min(...words.map(({ position }, i) => position - this.slots[i].offset)) - 1;
      }
    }
    return best?.sort((a, b) => a.position - b.position);
  }

  /** For each slot, the latest word that puts the start of the phrase between the bounds, and no other slot has. */
  private latestWords(earliest: number, latest: number): Word[] | undefined {
    const words = new Array<Word>(this.slots.length);
    for (let i = words.length - 1; i >= 0; i--) {
      const { offset, recent, repeat } = this.slots[i];
      const limit = Math.min(latest + offset, repeat < 0 ? Infinity : words[repeat].position - 1);
      let at = recent.length - 1;
      while (at >= 0 && (recent[at].position > limit || (this.slop > 0 && words.includes(recent[at], i)))) at--;
      if (at < 0 || recent[at].position - offset < earliest) return undefined;
      words[i] = recent[at];
    }
    return words;
  }
}
