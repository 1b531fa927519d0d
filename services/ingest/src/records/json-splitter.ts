import type { RecordCollector } from './record-collector.js';
import { CARRIAGE_RETURN, isBlank, LINE_FEED, type Splitter } from './splitter.js';

const QUOTE = 0x22;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

interface OpenRecord {
  readonly line: number;
  readonly indent: number;
  readonly first: number;
  /** Whether it is an object or an array. Anything else ends at a line end, or where its array goes on. */
  readonly isNested: boolean;
}

/** Where the plain run of a string that goes on at `at` ends. Nearly every byte of a stream passes through here. */
function skipPlainText(chunk: Buffer, at: number): number {
  for (; at < chunk.length; at++) {
    const byte = chunk[at];
    if (byte === QUOTE || byte === BACKSLASH || byte === LINE_FEED || byte === CARRIAGE_RETURN) break;
  }
  return at;
}

/**
 * A JSON array of records, one record, or records one after another, in any layout. It follows only strings and
 * nesting. Valid JSON is always split rightly; after a broken record, the layout shows where the next one starts.
 */
export class JsonSplitter implements Splitter {
  private line = 1;
  /** Blanks before the line's first token, or undefined once that token has passed. */
  private indent: number | undefined = 0;
  private previousByte = 0;
  private previousToken = 0;
  private inArray = false;
  /** Whether the last record was an object on one line, in no array: the stream looks like JSON Lines. */
  private isLineByLine = false;

  private record?: OpenRecord;
  private depth = 0;
  private inString = false;
  private isEscaped = false;

  private chunk: Buffer = Buffer.alloc(0);
  /** Where the open record's part of `chunk` starts. */
  private start = 0;

  constructor(private readonly records: RecordCollector) {}

  push(chunk: Buffer): void {
    this.chunk = chunk;
    this.start = 0;
    for (let at = 0; at < chunk.length; at++) {
      if (this.inString && !this.isEscaped) at = skipPlainText(chunk, at);
      const byte = chunk[at];
      if (byte === undefined) break;
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN) this.readLineEnd(byte, at);
      else if (this.inString) this.readInString(byte);
      else if (!isBlank(byte)) this.readToken(byte, at);
      else if (this.indent !== undefined) this.indent++;
      this.previousByte = byte;
    }
    if (this.record) this.records.append(chunk.subarray(this.start));
  }

  end(): void {
    if (this.record) this.records.close(this.record.line);
    else if (this.inArray) this.records.reject(this.line, 'The array has no closing "]": the input may be cut short.');
  }

  private readLineEnd(byte: number, at: number): void {
    if (byte === LINE_FEED && this.previousByte === CARRIAGE_RETURN) return;
    // No valid string holds a line end, so an open one has lost its closing quote.
    this.inString = this.isEscaped = false;
    if (this.record?.isNested === false) this.close(at);
    this.line++;
    this.indent = 0;
  }

  private readInString(byte: number): void {
    if (byte === QUOTE && !this.isEscaped) this.inString = false;
    this.isEscaped = byte === BACKSLASH && !this.isEscaped;
  }

  private readToken(byte: number, at: number): void {
    if (this.endsRecordEarly(byte)) this.close(at);
    if (!this.record) this.readBetweenRecords(byte, at);
    if (this.record) this.readInRecord(byte, at);
    this.previousToken = byte;
    this.indent = undefined;
  }

  private readBetweenRecords(byte: number, at: number): void {
    if (byte === COMMA) return;
    if (this.inArray ? byte === CLOSE_BRACKET : byte === OPEN_BRACKET && !this.isLineByLine) {
      this.inArray = !this.inArray;
      return;
    }
    const isNested = byte === OPEN_BRACE || byte === OPEN_BRACKET;
    this.record = { line: this.line, indent: this.indent ?? 0, first: byte, isNested };
    this.depth = 0;
    this.start = at;
  }

  private readInRecord(byte: number, at: number): void {
    if (byte === QUOTE) this.inString = true;
    else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) this.depth++;
    else if (byte === CLOSE_BRACE || byte === CLOSE_BRACKET) {
      this.depth--;
      if (this.depth > 0 || !this.record?.isNested) return;
      this.isLineByLine = !this.inArray && this.record.line === this.line;
      this.close(at + 1);
    }
  }

  /** Whether this token belongs after the open record, although no bracket has closed that. */
  private endsRecordEarly(byte: number): boolean {
    if (!this.record) return false;
    if (!this.record.isNested) return this.inArray && this.depth <= 0 && (byte === COMMA || byte === CLOSE_BRACKET);

    const startsLineLikeRecord = byte === OPEN_BRACE && this.indent !== undefined && this.indent <= this.record.indent;
    if (!startsLineLikeRecord) return false;
    const previous = this.previousToken;
    // At the top of an object, what follows a comma is a key.
    const mayBeInList = this.depth > 1 || this.record.first === OPEN_BRACKET;
    const mayBeValue = previous === COLON || previous === OPEN_BRACKET || (previous === COMMA && mayBeInList);
    return this.isLineByLine || !mayBeValue;
  }

  private close(at: number): void {
    if (!this.record) return;
    this.records.append(this.chunk.subarray(this.start, at));
    this.records.close(this.record.line);
    this.record = undefined;
  }
}
