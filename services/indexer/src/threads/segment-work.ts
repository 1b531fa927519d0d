import type { BuildTask, BuiltSegment } from '../batches/build-segments.js';
import type { MatchTask } from '../batches/find-matches.js';
import type { ResolveTask } from '../commit/resolve-versions.js';
import type { MergedSegment, MergeTask } from '../merge/merge-files.js';

/** A build failed in a way that one of its documents may have caused: out of memory, or in a trap of the kernels. */
export class BuildCrash extends Error {
  override readonly name = 'BuildCrash';
}

/** The work that needs a processor: on worker threads in a service, in line in a test or a simulation. */
export interface SegmentWork {
  /** May take the task's memory away from the caller, also when it fails with a `BuildCrash`. */
  build(task: BuildTask): Promise<BuiltSegment[]>;
  resolve(task: ResolveTask): Promise<(Uint8Array | undefined)[]>;
  match(task: MatchTask): Promise<string[]>;
  merge(task: MergeTask): Promise<MergedSegment>;
}
