// After the command `followPrimary`, a replica sends a `Hello` on a line. Then, for ever: the primary sends a frame
// with an `Offer`; the replica answers with a line that lists the files that it lacks; and for each of those the primary
// sends a frame with its size, then its bytes, then their CRC-32.
import type { ReplicationPoint } from '@skerry/engine/internal';

export interface Hello {
  readonly indexName: string;
  readonly primaryGen: number;
  /** The version that the replica has, if any. */
  readonly version?: number;
  /** How long it waits for a sign of life. */
  readonly timeoutMs: number;
}

export interface Version {
  readonly version: number;
  readonly indexGen: number;
  readonly primaryGen: number;
  /** The definitions, as they were sent. */
  readonly fields: Readonly<Record<string, unknown>>;
  readonly point: ReplicationPoint;
}

/** One without a version only shows that the primary is there. */
export interface Offer {
  readonly offered?: Version;
}

export const MAX_MESSAGE_BYTES = 256 << 20;
export const MAX_LINE_BYTES = 1 << 20;
