import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { Token, WordRules } from './analyzer.js';

/** A long text goes through the kernel in windows of this many UTF-16 units, which bounds the memory that it takes. */
const WINDOW = 8192;
/** The tokenizer looks at most 256 units ahead, so a word that starts this near the end of a window may be cut. */
const UNSETTLED_BYTES = 256 * 3;
const MAX_WORD_BYTES = kernels.MAX_WORD_BYTES.value;

/** The i32 fields of the kernel's `ListedWord`. */
const [START, END, POSITION, BYTES_END, ID, ENTRY_INTS] = [0, 1, 2, 3, 4, 5];

const input = new GrowableBuffer();
const wordBytes = new GrowableBuffer();
const list = new GrowableBuffer();

/** Holds until the next call, so every use of the kernels' tokenizer starts with one. */
export function useWordRules(rules: WordRules): void {
  kernels.splitSyllables(rules === 'syllables');
}

/** Reads the lower-cased words of a text, a window at a time. A window is valid until any reader reads the next. */
export class WordReader {
  /** How many words the window lists. */
  count = 0;
  private offset = 0;
  private position = 0;
  private nextOffset = 0;
  private nextPosition = 0;

  constructor(
    private readonly text: string,
    private readonly rules: WordRules,
  ) {}

  /** How many words there are up to the end of the window, listed or not. */
  get wordsPassed(): number {
    return this.nextPosition;
  }

  /** False at the end of the text. For the arguments, see the kernels' `listWords`. */
  readWindow(vocabulary = 0, asker = 0): boolean {
    if (this.nextOffset >= this.text.length) return false;
    this.offset = this.nextOffset;
    this.position = this.nextPosition;
    const window = this.text.slice(this.offset, this.offset + WINDOW);
    const start = input.setText(window);
    const end = start + input.length;
    const stop = this.offset + WINDOW < this.text.length ? end - UNSETTLED_BYTES : end;
    wordBytes.reserve(window.length * 3 + MAX_WORD_BYTES);
    list.reserve((window.length + 1) * ENTRY_INTS * 4);
    useWordRules(this.rules);
    this.count = kernels.listWords(start, stop, end, vocabulary, asker, wordBytes.pointer, list.pointer);
    heap.refresh();
    this.nextOffset += fieldOf(this.count, START);
    this.nextPosition += fieldOf(this.count, POSITION);
    return true;
  }

  idAt(index: number): number {
    return fieldOf(index, ID);
  }

  wordAt(index: number): string {
    const from = index === 0 ? wordBytes.pointer : fieldOf(index - 1, BYTES_END);
    return heap.bytes.toString('utf8', from, fieldOf(index, BYTES_END));
  }

  tokenAt(index: number, term: string): Token {
    const { offset, position } = this;
    return {
      term,
      position: position + fieldOf(index, POSITION),
      start: offset + fieldOf(index, START),
      end: offset + fieldOf(index, END),
    };
  }
}

const fieldOf = (index: number, field: number): number => heap.i32[(list.pointer >> 2) + index * ENTRY_INTS + field];

/** The lower-cased words of a text. */
export function splitWords(text: string, rules: WordRules): Token[] {
  const words: Token[] = [];
  for (const reader = new WordReader(text, rules); reader.readWindow();) {
    for (let i = 0; i < reader.count; i++) words.push(reader.tokenAt(i, reader.wordAt(i)));
  }
  return words;
}
