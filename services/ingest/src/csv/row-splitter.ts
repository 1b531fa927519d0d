import type { RecordCollector } from '../records/record-collector.js';
import { CARRIAGE_RETURN, LINE_FEED, type Splitter } from '../records/splitter.js';

const QUOTE = 0x22;
const SPACE = 0x20;

/** `closed` follows a quotation mark inside a quoted cell: it ended the cell unless another one comes. */
type Place = 'cell-start' | 'bare' | 'quoted' | 'closed';

/**
 * Finds where the rows of a CSV stream end, so that their cells can be read on other threads. A quotation mark opens a
 * quoted cell only at the start of a cell, as in `cellsOf`: the one in `3.5" disk` is a character.
 */
export class RowSplitter implements Splitter {
  private readonly delimiter: number;
  private place: Place = 'cell-start';
  private previous = 0;
  private line = 1;
  private firstLine = 1;
  private isOpen = false;

  constructor(
    private readonly rows: Pick<RecordCollector, 'append' | 'close'>,
    delimiter: string,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  push(chunk: Buffer): void {
    const { delimiter } = this;
    let { place } = this;
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
        if (byte === CARRIAGE_RETURN || (chunk[at - 1] ?? this.previous) !== CARRIAGE_RETURN) this.line++;
        if (place === 'quoted') continue;
        this.append(chunk.subarray(start, at));
        this.end();
        start = at + 1;
        place = 'cell-start';
      } else if (place === 'quoted') {
        if (byte === QUOTE) place = 'closed';
      } else if (byte === delimiter) {
        place = 'cell-start';
      } else if (place !== 'bare') {
        if (byte === QUOTE) place = 'quoted';
        else if (byte !== SPACE || place === 'closed') place = 'bare';
      }
    }
    this.append(chunk.subarray(start));
    this.place = place;
    this.previous = chunk.at(-1) ?? this.previous;
  }

  end(): void {
    if (this.isOpen) this.rows.close(this.firstLine);
    this.isOpen = false;
    this.firstLine = this.line;
  }

  private append(piece: Buffer): void {
    if (piece.length === 0) return;
    this.isOpen = true;
    this.rows.append(piece);
  }
}
