import type { FuzzyQuery } from '../query/query.js';
import { classesAround, classOf, codePointsOf } from './alphabet.js';
import { DEAD, type Automaton } from './automaton.js';
import { editTable } from './edit-table.js';
import { TableBuilder } from './table-builder.js';

const scratch = new Int32Array(4096);

/** How many mistakes to allow in a word that someone typed. With two, a short word could become nearly any other. */
export const usualEdits = (length: number): number => (length < 6 ? 1 : 2);

/** Lays the table of edits along the word: a state is a shape, and the offset of its window in the word. */
export function fuzzyAutomaton({ term, maxEdits = 2, prefixLength = 0, transpositions = true }: FuzzyQuery): Automaton {
  // As in Lucene 8, a term that its prefix covers matches only itself.
  const edits = prefixLength < term.length ? maxEdits : 0;
  const { width, shapeCount, nextShape, advance, accepts } = editTable(edits, transpositions);
  const points = codePointsOf(term);
  const classStarts = classesAround(points);
  const letters = points.map((point) => classOf(classStarts, point));
  const first = Math.min(prefixLength, letters.length);
  const table = new TableBuilder(classStarts);
  table.addLiteral(letters.slice(0, first));

  const slots = (letters.length + 1) * shapeCount;
  const states = (slots <= scratch.length ? scratch : new Int32Array(slots)).fill(DEAD, 0, slots);
  const offsets = [first];
  const shapes = [0];
  states[first * shapeCount] = first;

  const follow = (offset: number, shape: number, equalLetters: number): number => {
    const entry = (shape << width) | equalLetters;
    const nextOffset = offset + advance[entry];
    if (nextShape[entry] < 0 || nextOffset > letters.length) return DEAD;
    const slot = nextOffset * shapeCount + nextShape[entry];
    if (states[slot] === DEAD) {
      states[slot] = first + offsets.length;
      offsets.push(nextOffset);
      shapes.push(nextShape[entry]);
    }
    return states[slot];
  };

  for (let i = 0; i < offsets.length; i++) {
    const offset = offsets[i];
    const shape = shapes[i];
    const remaining = letters.length - offset;
    table.addState(remaining < width ? accepts[shape * width + remaining] : 0, follow(offset, shape, 0));
    const end = offset + Math.min(remaining, width);
    for (let at = offset; at < end; at++) {
      let equalLetters = 0;
      for (let other = offset; other < end; other++) {
        if (letters[other] === letters[at]) equalLetters |= 1 << (other - offset);
      }
      table.set(letters[at], follow(offset, shape, equalLetters));
    }
  }
  return table.finish();
}
