import type { Passage } from '@skerry/client';
import { type Run, runsOf } from '../text/runs.js';

/** A stretch of a document that is short enough to lay out at once. Its runs number their matches through the document. */
export interface Part {
  readonly runs: readonly Run[];
  readonly length: number;
  /** The matches in this part and all before it. */
  readonly matchesSoFar: number;
  /** On the first part of a field, if it is to be named. */
  readonly label?: string;
  /** Whether text before it was left out. */
  readonly followsGap: boolean;
}

export interface Section {
  readonly label?: string;
  readonly passages: readonly Passage[];
}

export const PART_LENGTH = 4000;

/** Where in a text to end a part that has `length` already: after a line if one ends soon, else after a word, else anywhere. */
function cutPoint(text: string, length: number): number | undefined {
  const after = (blank: string, least: number) => {
    const from = Math.max(0, least - length);
    const found = text.slice(from, from + PART_LENGTH).indexOf(blank);
    return found < 0 ? undefined : from + found + 1;
  };
  const latest = Math.max(1, 3 * PART_LENGTH - length);
  const anywhere = (text.codePointAt(latest - 1) ?? 0) > 0xffff ? latest + 1 : latest;
  return after('\n', PART_LENGTH) ?? after(' ', 2 * PART_LENGTH) ?? (anywhere <= text.length ? anywhere : undefined);
}

export function partsOf(sections: readonly Section[]): Part[] {
  const parts: Part[] = [];
  let matches = 0;
  for (const { label, passages } of sections) {
    const firstOfSection = parts.length;
    for (const passage of passages) {
      const firstOfPassage = parts.length;
      let runs: Run[] = [];
      let length = 0;
      const close = () => {
        const followsGap = parts.length === firstOfPassage && passage.start > 0;
        parts.push({
          runs,
          length,
          matchesSoFar: matches,
          followsGap,
          label: parts.length === firstOfSection ? label : undefined,
        });
        [runs, length] = [[], 0];
      };
      for (const run of runsOf(passage)) {
        if (run.match !== undefined) {
          runs.push({ text: run.text, match: matches++ });
          length += run.text.length;
          continue;
        }
        for (let text = run.text; text !== '';) {
          const cut = cutPoint(text, length);
          const piece = text.slice(0, cut);
          text = text.slice(piece.length);
          runs.push({ text: piece });
          length += piece.length;
          if (cut !== undefined) close();
        }
      }
      if (runs.length > 0) close();
    }
  }
  return parts;
}

/** The parts that are laid out: from `from`, up to but without `to`. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

/** Grows a window by about so much text on each side. */
export function widened(parts: readonly Part[], { from, to }: Window, before: number, after: number): Window {
  for (let left = before; left > 0 && from > 0;) left -= parts[--from]?.length ?? 0;
  for (let left = after; left > 0 && to < parts.length;) left -= parts[to++]?.length ?? 0;
  return { from, to };
}
