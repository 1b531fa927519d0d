import type { Logger } from '@skerry/service';
import type { SegmentEntry, StoredIndex } from '@skerry/store';
import type { SegmentVerifier } from './segment-verifier.js';

export interface CacheParts {
  /** Absent where the store is a folder: its files are read in place, and are not ours to remove. */
  readonly verifier?: SegmentVerifier;
  /** How long a file stays after its last use. An older generation can be asked for that long. */
  readonly keepMs: number;
  readonly log: Logger;
}

/** One index's segment files on this machine. A copy is verified before its first use, also one left by an earlier run. */
export class SegmentCache {
  private readonly verified = new Map<string, Promise<string>>();
  private readonly users = new Map<string, number>();
  private idleSince = new Map<string, number>();

  constructor(
    private readonly files: StoredIndex['files'],
    private readonly parts: CacheParts,
  ) {}

  readonly onMend = (err: unknown): void => this.parts.log.warn({ err }, 'Fetching a cached segment again.');

  /** Keeps the segments' files from being cleaned away, until the function that it gives is called. */
  pin(segments: readonly SegmentEntry[]): () => void {
    const change = (by: number) => {
      for (const { name } of segments) {
        const users = (this.users.get(name) ?? 0) + by;
        if (users > 0) this.users.set(name, users);
        else this.users.delete(name);
        this.idleSince.delete(name);
      }
    };
    change(1);
    return () => change(-1);
  }

  /** A sound local copy of a pinned segment. */
  pathOf(segment: SegmentEntry): Promise<string> {
    const { verifier } = this.parts;
    if (!verifier) return this.files.segmentPath(segment);
    let path = this.verified.get(segment.name);
    if (!path) {
      path = this.fetch(segment, verifier);
      this.verified.set(segment.name, path);
      path.catch(() => this.verified.delete(segment.name));
    }
    return path;
  }

  /** Removes the files that have been idle for long enough. */
  async clean(keepMs = this.parts.keepMs): Promise<void> {
    const now = Date.now();
    const idleSince = new Map<string, number>();
    await this.files.evict((name) => {
      if (this.users.has(name)) return true;
      const since = this.idleSince.get(name) ?? now;
      idleSince.set(name, since);
      // Something else in the process may remove an idle file, so it is verified again if it returns to use.
      this.verified.delete(name);
      return now - since < keepMs;
    });
    this.idleSince = idleSince;
  }

  private fetch(segment: SegmentEntry, verifier: SegmentVerifier): Promise<string> {
    return this.files.mending(async () => {
      const path = await this.files.segmentPath(segment);
      await verifier.verify(path);
      return path;
    }, this.onMend);
  }
}
