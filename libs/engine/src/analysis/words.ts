import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { Token, WordRules } from './analyzer.js';

/** A long text goes through the kernel in windows of this many UTF-16 units, which bounds the memory that it takes. */
const WINDOW = 8192;
/** The tokenizer looks at most 256 units ahead, so a word that starts this near the end of a window may be cut. */
const UNSETTLED_BYTES = 256 * 3;
const MAX_UNWANTED_SLOTS = 1 << 17;

/** The i32 fields of the kernel's `ListedWord`. */
const [START, END, POSITION, BYTES_END, ENTRY_INTS] = [0, 1, 2, 3, 4];

const input = new GrowableBuffer();
const wordBytes = new GrowableBuffer();
const list = new GrowableBuffer();

/** Holds until the next call, so every use of the kernels' tokenizer starts with one. */
export function useWordRules(rules: WordRules): void {
  kernels.splitSyllables(rules === 'syllables');
}

/** Reads the lower-cased words of a text, a window at a time. */
class WordReader {
  /** How many words have been passed, wanted or not. */
  position = 0;
  private offset = 0;

  constructor(
    private readonly text: string,
    private readonly rules: WordRules,
    private readonly filter?: { readonly wants: (word: string) => boolean; readonly unwanted: number },
  ) {}

  get done(): boolean {
    return this.offset >= this.text.length;
  }

  readWindow(words: Token[]): Token[] {
    const { filter, offset, position } = this;
    const count = this.listWindow();
    let entry = list.pointer >> 2;
    for (let i = 0, from = wordBytes.pointer; i < count; i++, entry += ENTRY_INTS) {
      const { bytes, i32 } = heap;
      const to = i32[entry + BYTES_END];
      const term = bytes.toString('utf8', from, to);
      const start = offset + i32[entry + START];
      const word = { term, position: position + i32[entry + POSITION], start, end: offset + i32[entry + END] };
      if (!filter || filter.wants(term)) words.push(word);
      else kernels.addUnwantedWord(filter.unwanted, from, to - from);
      from = to;
    }
    this.offset += heap.i32[entry + START];
    this.position += heap.i32[entry + POSITION];
    return words;
  }

  private listWindow(): number {
    const window = this.text.slice(this.offset, this.offset + WINDOW);
    const start = input.setText(window);
    const end = start + input.length;
    const stop = this.offset + WINDOW < this.text.length ? end - UNSETTLED_BYTES : end;
    wordBytes.reserve(window.length * 3 + kernels.MAX_WORD_BYTES.value);
    list.reserve((window.length + 1) * ENTRY_INTS * 4);
    useWordRules(this.rules);
    return kernels.listWords(start, stop, end, this.filter?.unwanted ?? 0, wordBytes.pointer, list.pointer);
  }
}

/** The lower-cased words of a text. */
export function splitWords(text: string, rules: WordRules): Token[] {
  const words: Token[] = [];
  for (const reader = new WordReader(text, rules); !reader.done;) reader.readWindow(words);
  return words;
}

/**
 * Yields the lower-cased words of a text that `wants` accepts, and returns the number of all its words. The kernel
 * remembers refusals, so most words of a long text never become strings. `wants` must be pure, and split no text.
 */
export function* findWords(text: string, rules: WordRules, wants: (word: string) => boolean): Generator<Token, number> {
  const slots = Math.min(MAX_UNWANTED_SLOTS, 2 ** (32 - Math.clz32(text.length >> 3)));
  const unwanted = kernels.createUnwantedWords(slots);
  heap.refresh();
  try {
    const reader = new WordReader(text, rules, { wants, unwanted });
    while (!reader.done) yield* reader.readWindow([]);
    return reader.position;
  } finally {
    heap.release(unwanted);
  }
}
