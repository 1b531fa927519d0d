import type { RecordCollector } from './record-collector.js';
import { isBlank, LINE_FEED, type Splitter } from './splitter.js';

/** JSON Lines: each line that is not blank is a record, so a broken one cannot harm its neighbours. */
export class LineSplitter implements Splitter {
  private line = 1;
  private isOpen = false;

  constructor(private readonly records: RecordCollector) {}

  push(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(LINE_FEED); end >= 0; end = chunk.indexOf(LINE_FEED, start)) {
      this.append(chunk.subarray(start, end));
      this.end();
      this.line++;
      start = end + 1;
    }
    this.append(chunk.subarray(start));
  }

  end(): void {
    if (this.isOpen) this.records.close(this.line);
    this.isOpen = false;
  }

  private append(piece: Buffer): void {
    const start = this.isOpen ? 0 : piece.findIndex((byte) => !isBlank(byte));
    if (start < 0) return;
    this.isOpen = true;
    this.records.append(start === 0 ? piece : piece.subarray(start));
  }
}
