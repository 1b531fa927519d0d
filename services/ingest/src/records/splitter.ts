/** Finds where the records of a stream begin and end, without parsing them, and gives them to a `RecordCollector`. */
export interface Splitter {
  push(chunk: Buffer): void;
  end(): void;
}

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** White space, and the control characters that tools put between records or at the end of a file. */
export const isBlank = (byte: number): boolean => byte <= 0x20;
