import type { Token } from '../analysis/analyzer.js';
import type { PhraseQuery } from '../query/query.js';

interface Slot<Word> {
  /** The term's place in the phrase. */
  readonly offset: number;
  /** The term's latest words, oldest first. Slots with one term share the array. */
  readonly recent: Word[];
  /** The next slot with the same term, which has to take a later word. */
  readonly repeat: number;
}

/**
 * Finds a phrase in a stream of words. A word at `position` in a slot at `offset` says that the phrase starts at
 * `position - offset`. As in Lucene, the words match when those starts are at most `slop` apart.
 */
export class PhraseMatcher<Word extends Token> {
  private readonly slots: Slot<Word>[];
  private readonly lastSlots = new Map<string, Slot<Word>>();
  private readonly slop: number;
  /** An older word of a term is never the best choice: too many later ones would do as well. */
  private readonly memory: number;

  constructor({ terms, positions, slop = 0 }: PhraseQuery) {
    this.slots = terms.map((term, i) => {
      const offset = positions ? positions[i] - positions[0] : i;
      const slot = { offset, recent: this.lastSlots.get(term)?.recent ?? [], repeat: terms.indexOf(term, i + 1) };
      this.lastSlots.set(term, slot);
      return slot;
    });
    this.slop = slop;
    this.memory = (this.slots.at(-1)?.offset ?? 0) + terms.length;
  }

  /** Takes the next word of the text. Gives the closest occurrence that ends with it, in text order. */
  add(word: Word): Word[] | undefined {
    const slot = this.lastSlots.get(word.term);
    if (!slot) return undefined;
    if (slot.recent.push(word) > this.memory) slot.recent.shift();

    let best: Word[] | undefined;
    let allowed = this.slop;
    const start = word.position - slot.offset;
    for (let latest = start; latest - start <= Math.min(allowed, slot.offset); latest++) {
      const words = this.latestWords(latest - allowed, latest);
      if (!words) continue;
      best = words;
      allowed = latest - Math.min(...words.map(({ position }, i) => position - this.slots[i].offset)) - 1;
    }
    return best?.sort((a, b) => a.position - b.position);
  }

  /** For each slot, the latest word that puts the start of the phrase between the bounds. */
  private latestWords(earliest: number, latest: number): Word[] | undefined {
    const words = new Array<Word>(this.slots.length);
    for (let i = words.length - 1; i >= 0; i--) {
      const { offset, recent, repeat } = this.slots[i];
      const limit = Math.min(latest + offset, repeat < 0 ? Infinity : words[repeat].position - 1);
      const word = recent.findLast(({ position }) => position <= limit);
      if (!word || word.position - offset < earliest) return undefined;
      words[i] = word;
    }
    return words;
  }
}
