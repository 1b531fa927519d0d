import { setCacheLimit } from '@skerry/engine/internal';

/** A build reads nothing, a merge reads each page once, and a commit reads only ids. */
setCacheLimit(8 * 1024 * 1024);

export { buildSegments as build } from '../batches/build-segments.js';
export { resolveVersions as resolve } from '../commit/resolve-versions.js';
export { mergeFiles as merge } from '../merge/merge-files.js';
