export {
  admitDocument,
  prepareDocument,
  type AdmittedDocument,
  type DocumentLimits,
} from './schema/prepare-document.js';
export { FlatRecords } from './schema/flat-record.js';
export type { PreparedDocument, TextValue } from './schema/prepared-document.js';
export { heap } from './kernels/heap.js';
export { kernels } from './kernels/kernels.js';
export { lockDirectory, type DirectoryLock } from './index/directory-lock.js';
export { TieredMergePolicy, type MergeCandidate } from './index/merge-policy.js';
export { FileSink, MemorySink, type ByteSink } from './codec/byte-sink.js';
export { setCacheLimit } from './codec/range-cache.js';
export type { SegmentSource } from './codec/segment-file.js';
export { sumStatistics } from './search/statistics.js';
export { Deletions } from './segment/deletions.js';
export type { Leaf } from './segment/leaf.js';
export { SegmentBuilder } from './segment/segment-builder.js';
export { mergeSegments, type MergeResult } from './segment/segment-merger.js';
export { Segment, type SegmentSummary } from './segment/segment.js';
export { carryDeletes } from './index/carry-deletes.js';
export { resolveDeletes, type DeleteOperation } from './index/resolve-deletes.js';
export type { FetchedHit, Searchable, SearchRequest } from './multi/searchable.js';
export { checkResolvedQuery } from './query/validate.js';
export { offload, openView } from './threads/search-pool.js';
export { checkSegment } from './segment/check-segment.js';
export { canWait, matchingIds, tryQuery } from './index/match-deletes.js';
export { stemsFieldParts } from './analysis/languages/stems-field.js';
export { isTooLongForTerm } from './schema/field-values.js';
export { clausesOn } from './highlight/clauses.js';
export type { Converter, RecordChunk } from './index/converted-lines.js';
export { addRecords } from './index/index-writer.js';
export { describeSegments, IndexReplica, replicationPoint, type ReplicationPoint } from './index/index-replica.js';
export { fieldsOfFormula } from './query/lookup.js';
