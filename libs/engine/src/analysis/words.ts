import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import type { Token } from './analyzer.js';

/** A long text goes through the kernel in windows of this many UTF-16 units, which bounds the memory that it takes. */
const WINDOW = 16_384;
/** The tokenizer looks no further than this from the start of a word. */
const LOOKAHEAD = 256;
const SPAN_INTS = 3;

const input = new GrowableBuffer();
const words = new GrowableBuffer();
const spans = new GrowableBuffer();

/** The lower-cased words of a text. */
export function splitWords(text: string): Token[] {
  const tokens: Token[] = [];
  for (let from = 0; from < text.length;) {
    const window = text.slice(from, from + WINDOW);
    const settled = from + WINDOW >= text.length ? window.length : WINDOW - LOOKAHEAD;
    input.setText(window);
    words.reserve(window.length * 3 + kernels.MAX_WORD_BYTES.value);
    spans.reserve(window.length * SPAN_INTS * 4);
    const count = kernels.listWords(input.pointer, input.pointer + input.length, words.pointer, spans.pointer);

    let resume = settled;
    for (let i = 0, span = spans.pointer >> 2, at = 0; i < count && heap.i32[span] < settled; i++, span += SPAN_INTS) {
      const term = heap.bytes.toString('utf8', words.pointer + at, words.pointer + (at = heap.i32[span + 2]));
      tokens.push({ term, position: tokens.length, start: from + heap.i32[span], end: from + heap.i32[span + 1] });
      resume = Math.max(resume, heap.i32[span + 1]);
    }
    from += resume;
  }
  return tokens;
}
