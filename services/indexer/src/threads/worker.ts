import { setCacheLimit } from '@skerry/engine/internal';
import { buildSegments, type BuildTask, type BuiltSegment } from '../batches/build-segments.js';
import { movableBuffers } from './movable-buffers.js';

export { findMatches as match } from '../batches/find-matches.js';
export { resolveVersions as resolve } from '../commit/resolve-versions.js';
export { mergeFiles as merge } from '../merge/merge-files.js';

// A build reads nothing, a merge reads each page once, and a commit reads only ids.
setCacheLimit(32 * 1024 * 1024);

export function build(task: BuildTask): BuiltSegment[] | Promise<never> {
  try {
    return buildSegments(task);
  } catch (error) {
    // The kernels' memory may be left full or broken. An uncaught error ends the thread, and the pool starts another.
    return new Promise(() =>
      setImmediate(() => {
        throw error;
      }),
    );
  } finally {
    // The buffers have grown old, and would pile up until a full collection. Their new owners die at the next small one.
    const transfer = movableBuffers(task);
    structuredClone(transfer, { transfer });
  }
}
