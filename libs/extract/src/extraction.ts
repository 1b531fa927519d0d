/** The name only tells kinds of plain text apart. A `Buffer` path reaches a file whose name is not UTF-8. */
export type SourceFile = { name: string } & ({ path: string | Buffer } | { bytes: Uint8Array });

export type FailureReason =
  'encrypted' | 'no-text' | 'unsupported' | 'corrupt' | 'too-large' | 'timeout' | 'slow' | 'unreadable';

export interface Content {
  text: string;
  title?: string;
  author?: string;
}

/** Its strings are in NFC, and lines end in `\n`. */
export interface Extracted extends Content {
  ok: true;
  mediaType: string;
  /** ISO 639-1. Present only if it was asked for and the text makes it clear. */
  lang?: string;
}

export interface ExtractionFailure {
  ok: false;
  reason: FailureReason;
  /** For the file's owner: what is wrong, and what would help. */
  detail: string;
  mediaType?: string;
  /** The system's error code for an `unreadable` file, such as `ENOENT`. */
  code?: string;
}

export type Extraction = Extracted | ExtractionFailure;

/** How a reader gives up on a file. Callers of the library see it as an `ExtractionFailure`. */
export class Refusal extends Error {
  constructor(
    readonly reason: FailureReason,
    detail: string,
    readonly code?: string,
  ) {
    super(detail);
  }
}

export function passwordRefusal(): Refusal {
  return new Refusal('encrypted', 'The file needs a password. Save a copy without one to make its text searchable.');
}
