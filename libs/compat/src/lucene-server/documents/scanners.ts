// Each finds where the records of a stream end, without parsing them, so that the indexing threads can do that.
import { Nesting } from '../protocol/json.js';

export const NEWLINE = 0x0a;
export const QUOTE = 0x22;

/** Takes the stream's pieces in turn, and gives for each the places just past the records that end in it. */
export type Scanner = (piece: Buffer) => number[];

export const scanLines: Scanner = (piece) => {
  const ends: number[] = [];
  for (let at = piece.indexOf(NEWLINE); at >= 0; at = piece.indexOf(NEWLINE, at + 1)) ends.push(at + 1);
  return ends;
};

/** A quote opens a cell only at the cell's start, or straight after a closing one, where the two stand for a quote. */
export function csvScanner(delimiter: number): Scanner {
  let isQuoted = false;
  let previousByte = NEWLINE;
  let afterClosing = -1;
  return (piece) => {
    const ends: number[] = [];
    let quote = piece.indexOf(QUOTE);
    let newline = piece.indexOf(NEWLINE);
    while (quote >= 0 || newline >= 0) {
      if (newline >= 0 && (quote < 0 || newline < quote)) {
        if (!isQuoted) ends.push(newline + 1);
        newline = piece.indexOf(NEWLINE, newline + 1);
        continue;
      }
      const before = quote > 0 ? piece[quote - 1] : previousByte;
      if (isQuoted) afterClosing = quote + 1;
      isQuoted = !isQuoted && (before === delimiter || before === NEWLINE || quote === afterClosing);
      quote = piece.indexOf(QUOTE, quote + 1);
    }
    previousByte = piece.at(-1) ?? previousByte;
    afterClosing = afterClosing === piece.length ? 0 : -1;
    return ends;
  };
}

/** For the inside of a JSON list of objects. A record starts with the comma before it. None follows the list's end. */
export function listScanner(): Scanner {
  const nesting = new Nesting();
  return (piece) => {
    const ends: number[] = [];
    for (let at = -1; nesting.depth >= 0 && (at = nesting.nextBracket(piece, at + 1)) >= 0;) {
      if (nesting.depth === 0) ends.push(at + 1);
    }
    return ends;
  };
}
