import { mergeSegments } from '@skerry/engine/internal';
import { withLeaves, writeScratchFile, type LocalSegment } from '../threads/local-segment.js';

export interface MergeTask {
  readonly sources: readonly LocalSegment[];
  readonly path: string;
  readonly small: boolean;
}

export interface MergedSegment {
  readonly maxDoc: number;
  readonly bytes: number;
  readonly docMaps: readonly Int32Array[];
}

export function mergeFiles({ sources, path }: MergeTask): MergedSegment {
  return withLeaves(sources, (leaves) => writeScratchFile(path, (sink) => mergeSegments(leaves, sink)));
}
