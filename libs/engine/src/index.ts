export { EngineError, type EngineErrorCode } from './errors.js';
export type * from './query/query.js';
export {
  CHILD_FIELD,
  ID_FIELD,
  type FieldDefinition,
  type FieldType,
  type SimilarityDefinition,
} from './schema/field.js';
export type { Analyzer, Token } from './analysis/analyzer.js';
export { createAnalyzer } from './analysis/analyzers.js';
export { analyze, type AnalyzeOptions } from './analysis/analyze.js';
export type * from './analysis/chain/definition.js';
export { registerAnalysis, type AnalysisModule } from './analysis/chain/custom.js';
export type { DateResolution } from './schema/date-resolution.js';
export { Schema, type Operator, type SchemaDefinition, type SchemaLimits } from './schema/schema.js';
export type { DocumentInput } from './schema/prepare-document.js';
export { findPassages, highlight, type HighlightOptions } from './highlight/highlight.js';
export type { PassageOptions } from './highlight/highlighter.js';
export type { HighlightRequest, HitHighlights } from './highlight/hit-highlighter.js';
export type { Mark, Passage } from './highlight/passage.js';
export type { SentenceOptions } from './highlight/sentences.js';
export { escapeQueryText } from './query/escapes.js';
export { parseQuery, type ParseOptions } from './query/parser.js';
export { printQuery } from './query/printer.js';
export { checkQuery } from './query/validate.js';
export type { Explanation } from './search/explanation.js';
export { IndexSearcher, type SearcherOptions } from './search/index-searcher.js';
export type { CollectOptions, CountOptions, SearchOptions, StatisticsOptions } from './search/search-options.js';
export type { Collector } from './search/collect-matches.js';
export type * from './sort/sort.js';
export type * from './facet/facet.js';
export type * from './group/group.js';
export type { Similarity, SimilarityContext } from './search/similarity.js';
export type { Statistics } from './search/statistics.js';
export type { Hit, TopHits } from './search/top-hits.js';
export type { Directory } from './index/directory.js';
export { DiskDirectory } from './index/disk-directory.js';
export { MemoryDirectory } from './index/memory-directory.js';
export type { BulkResult } from './index/document-buffers.js';
export { IndexReader, type DocumentAddress, type ReaderOptions } from './index/index-reader.js';
export { IndexWriter, type BulkOptions, type CommitOptions } from './index/index-writer.js';
export type { WriterOptions } from './index/writer-options.js';
export type { UserData } from './index/commit-file.js';
export type { KeepCommits } from './index/commit-history.js';
export type { CommitChoice } from './index/open-commit.js';
export { listCommits, type CommitInfo } from './index/list-commits.js';
export {
  checkIndex,
  type CheckOptions,
  type IndexReport,
  type RepairReport,
  type SegmentReport,
} from './index/check-index.js';
export type { LineInput, RejectedLine } from './index/line-chunks.js';
export type { Term } from './index/match-deletes.js';
export type { Posting, TermEntry } from './index/terms.js';
export type { Occurrence, TermVectorEntry } from './index/term-vector.js';
export type { JsonObject, JsonValue } from './schema/json-text.js';
export { TieredMergePolicy, type MergeCandidate, type TieredMergeOptions } from './index/merge-policy.js';
export type { FieldChoice } from './index/stored-document.js';
export { LocalSearcher } from './multi/local-searcher.js';
export { MultiSearcher } from './multi/multi-searcher.js';
export type {
  FetchedHit,
  FetchOptions,
  FetchRequest,
  ResultFor,
  Searchable,
  SearchRequest,
} from './multi/searchable.js';
export { SearchPool, type SearchPoolOptions } from './threads/search-pool.js';
export type { IndexSort, IndexSortDefinition, IndexSortKey } from './schema/index-sort.js';
export type * from './query/geo-query.js';
export type { GeoPoint } from './schema/column-value.js';
export type * from './query/query-object.js';
export type { QueryLimits } from './query/query-limits.js';
export { resolveQuery, type ResolveOptions } from './query/resolve-query.js';
export { parseSimpleQuery, type SimpleParseOptions } from './query/simple-parser.js';
export type {
  SpellingRequest,
  Suggestion,
  SuggestionSource,
  SuggestRequest,
  SuggestResult,
  TextRange,
  ValuesRequest,
  WordsRequest,
} from './suggest/suggestion.js';
