export {
  CHILD_FIELD,
  DiskDirectory,
  EngineError,
  ID_FIELD,
  IndexReader,
  IndexSearcher,
  IndexWriter,
  LocalSearcher,
  MemoryDirectory,
  MultiSearcher,
  Schema,
  SearchPool,
  TieredMergePolicy,
  analyze,
  checkIndex,
  checkQuery,
  createAnalyzer,
  escapeQueryText,
  findPassages,
  highlight,
  listCommits,
  parseQuery,
  parseSimpleQuery,
  printQuery,
  registerAnalysis,
  resolveQuery,
};
export type {
  AnalysisModule,
  AnalyzeOptions,
  Analyzer,
  AnalyzerDefinition,
  BooleanQuery,
  Boosted,
  Bounds,
  BulkOptions,
  BulkResult,
  ChainDefinition,
  CharFilterDefinition,
  CheckOptions,
  ChildHits,
  ChildrenRequest,
  CollectOptions,
  Collector,
  CommitChoice,
  CommitInfo,
  CommitOptions,
  ConstantScoreQuery,
  CountOptions,
  CustomDefinition,
  DateResolution,
  Directory,
  DisjunctionMaxQuery,
  DocumentAddress,
  DocumentInput,
  DrillDown,
  EngineErrorCode,
  ExistsQuery,
  Explanation,
  ExpressionRangeQuery,
  FacetCount,
  FacetRange,
  FacetRequest,
  FacetResult,
  FetchOptions,
  FetchRequest,
  FetchedHit,
  FieldBound,
  FieldChoice,
  FieldDefinition,
  FieldType,
  FieldValue,
  FilterDefinition,
  FunctionScoreQuery,
  FuzzyQuery,
  GeoBoxQuery,
  GeoDistanceQuery,
  GeoJsonQuery,
  GeoPoint,
  GeoPolygonQuery,
  GeoQuery,
  Group,
  GroupRequest,
  HighlightOptions,
  HighlightRequest,
  Hit,
  HitHighlights,
  IndexReport,
  IndexSort,
  IndexSortDefinition,
  IndexSortKey,
  JoinQuery,
  JoinScoreMode,
  JsonObject,
  JsonValue,
  KeepCommits,
  LabelFacetRequest,
  LineInput,
  LookupField,
  LookupQuery,
  LookupRange,
  Mark,
  MatchAllQuery,
  MatchNoneQuery,
  MatchPhraseQuery,
  MatchQuery,
  MergeCandidate,
  MultiPhraseQuery,
  Occurrence,
  Operator,
  ParseOptions,
  Passage,
  PassageOptions,
  PayloadFunction,
  PayloadTermQuery,
  PhraseQuery,
  Polygon,
  Posting,
  PrefixQuery,
  Query,
  QueryLimits,
  QueryObject,
  QueryStringQuery,
  QuerySyntax,
  RangeFacetRequest,
  RangeQuery,
  ReaderOptions,
  RegexpQuery,
  RejectedLine,
  RepairReport,
  ResolveOptions,
  ResultFor,
  Ring,
  SchemaDefinition,
  SchemaLimits,
  SearchOptions,
  SearchPoolOptions,
  SearchRequest,
  Searchable,
  SearcherOptions,
  SegmentReport,
  SentenceOptions,
  Similarity,
  SimilarityContext,
  SimilarityDefinition,
  SimpleParseOptions,
  Sort,
  SortKey,
  SortSelector,
  SortValue,
  SpanClause,
  SpanFieldMaskQuery,
  SpanFirstQuery,
  SpanNearQuery,
  SpanNotQuery,
  SpanOrQuery,
  SpanQuery,
  SpellingRequest,
  Statistics,
  StatisticsOptions,
  SuggestRequest,
  SuggestResult,
  Suggestion,
  SuggestionSource,
  SynonymQuery,
  SynonymRule,
  Term,
  TermEntry,
  TermQuery,
  TermRangeQuery,
  TermSetQuery,
  TermVectorEntry,
  TextRange,
  TieredMergeOptions,
  ToChildQuery,
  ToParentQuery,
  Token,
  TokenizerDefinition,
  TopHits,
  UserData,
  ValueRange,
  ValueRangeQuery,
  ValuesRequest,
  VirtualFields,
  WildcardQuery,
  WordDelimiterOptions,
  WordsRequest,
  WriterOptions,
};
interface AnalysisModule {
  readonly tokenizers?: Readonly<Record<string, (text: string) => Iterable<Token>>>;
  readonly filters?: Readonly<Record<string, (tokens: Token[]) => Iterable<Token>>>;
}
declare function analyze(text: string, options: AnalyzeOptions): Token[];
interface AnalyzeOptions {
  readonly schema?: Schema;
  readonly field?: string;
  readonly language?: string;
  readonly analyzer?: AnalyzerDefinition;
  readonly search?: boolean;
}
interface Analyzer {
  tokens(text: string): Token[];
  normalize(text: string): string;
}
type AnalyzerDefinition = string | ChainDefinition;
interface BooleanQuery extends Boosted {
  readonly type: 'boolean';
  readonly must?: readonly Query[];
  readonly should?: readonly Query[];
  readonly filter?: readonly Query[];
  readonly mustNot?: readonly Query[];
  readonly minimumShouldMatch?: number;
}
interface Boosted {
  readonly boost?: number;
}
interface Bounds<T> {
  readonly gt?: T;
  readonly gte?: T;
  readonly lt?: T;
  readonly lte?: T;
}
interface BulkOptions {
  readonly maxLineBytes?: number;
}
interface BulkResult {
  accepted: number;
  rejected: RejectedLine[];
}
interface ChainDefinition {
  readonly charFilters?: readonly Short<CharFilterDefinition>[];
  readonly tokenizer: Short<TokenizerDefinition>;
  readonly filters?: readonly Short<FilterDefinition>[];
}
type CharFilterDefinition =
  | {
      readonly type: 'mapping';
      readonly mappings: Readonly<Record<string, string>>;
    }
  | {
      readonly type: 'html';
    }
  | {
      readonly type: 'patternReplace';
      readonly pattern: string;
      readonly replacement?: string;
    };
declare function checkIndex(directory: Directory, { repair }?: CheckOptions): Promise<IndexReport>;
interface CheckOptions {
  readonly repair?: boolean;
}
declare function checkQuery(query: unknown): asserts query is Query;
declare const CHILD_FIELD = '_child';
interface ChildHits<H extends Hit = Hit> {
  readonly total: number;
  readonly hits: H[];
}
interface ChildrenRequest {
  readonly limit?: number;
  readonly sort?: Sort;
}
interface CollectOptions extends CountOptions {
  readonly scores?: boolean;
}
type Collector = (hit: Hit) => unknown;
type CommitChoice = number | string;
interface CommitInfo {
  readonly generation: number;
  readonly committedAt: number;
  readonly userData: UserData;
  readonly snapshots: readonly string[];
  readonly files: readonly string[];
}
interface CommitOptions {
  readonly userData?: UserData;
}
interface CommonOptions extends CountOptions {
  readonly field: string;
  readonly text: string;
  readonly limit?: number;
  readonly filter?: Query;
}
interface ConstantScoreQuery extends Boosted {
  readonly type: 'constantScore';
  readonly query: Query;
}
interface CountOptions {
  readonly filter?: Query;
  readonly statistics?: Statistics;
  readonly deadline?: number;
  readonly signal?: AbortSignal;
}
declare function createAnalyzer(definition: AnalyzerDefinition): Analyzer;
interface CustomDefinition {
  readonly type: 'custom';
  readonly name: string;
}
declare const DATE_RESOLUTIONS: readonly ['year', 'month', 'day', 'hour', 'minute', 'second', 'millisecond'];
type DateResolution = (typeof DATE_RESOLUTIONS)[number];
type Deadline = Pick<SearchOptions, 'deadline' | 'signal'>;
declare class DelegatingSearcher implements Searchable {
  #private;
  readonly places: readonly number[];
  search<R extends SearchRequest = SearchRequest>(query: Query, request?: R): Promise<ResultFor<R>>;
  statistics(query: Query, filter?: Query, options?: StatisticsOptions): Promise<Statistics>;
  fetch(query: Query, hits: readonly Hit[], options?: FetchOptions): Promise<FetchedHit[]>;
  suggest(request: SuggestRequest): Promise<SuggestResult>;
  get(id: string, choice?: FieldChoice): Promise<string | undefined>;
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
interface Directory {
  readonly path?: string;
  list(): Promise<string[]>;
  read(name: string): Promise<Uint8Array>;
}
interface DisjunctionMaxQuery extends Boosted {
  readonly type: 'disjunctionMax';
  readonly queries: readonly Query[];
  readonly tieBreaker?: number;
}
declare class DiskDirectory implements Directory {
  readonly path: string;
  constructor(path: string);
  list(): Promise<string[]>;
  read(name: string): Promise<Uint8Array>;
}
interface DocumentAddress {
  readonly place: number;
  readonly doc: number;
}
type DocumentInput = string | Uint8Array | object;
interface DrillDown {
  readonly field: string;
  readonly value?: FieldValue;
  readonly path?: readonly string[];
  readonly separator?: string;
  readonly range?: ValueRange;
  readonly query?: Query;
}
declare class EngineError extends Error {
  readonly code: EngineErrorCode;
  readonly name = 'EngineError';
  readonly position?: number;
  constructor(
    code: EngineErrorCode,
    message: string,
    options?: {
      position?: number;
      cause?: unknown;
    },
  );
}
type EngineErrorCode =
  | 'query-syntax'
  | 'invalid-query'
  | 'too-complex'
  | 'limit-exceeded'
  | 'invalid-schema'
  | 'invalid-document'
  | 'invalid-argument'
  | 'corrupt-index'
  | 'unsupported-format'
  | 'index-not-found'
  | 'index-locked'
  | 'closed'
  | 'timeout';
declare function escapeQueryText(text: string): string;
interface ExistsQuery extends Boosted {
  readonly type: 'exists';
  readonly field: string;
}
interface Explanation {
  readonly value: number;
  readonly description: string;
  readonly details: readonly Explanation[];
}
interface ExpressionRangeQuery extends Boosted, Bounds<number> {
  readonly type: 'expressionRange';
  readonly expression: string;
  readonly virtualFields?: VirtualFields;
}
interface FacetCount {
  readonly value: FieldValue;
  readonly count: number;
}
interface FacetOptions {
  readonly field?: string;
  readonly sideways?: boolean;
}
interface FacetRange extends ValueRange {
  readonly label: string;
}
type FacetRequest = LabelFacetRequest | RangeFacetRequest;
interface FacetResult {
  readonly counts: FacetCount[];
  readonly total: number;
  readonly labelCount?: number;
}
interface FetchedHit extends Hit, HitHighlights {
  readonly id: string;
  readonly source: string;
  readonly explanation?: Explanation;
  readonly children?: ChildHits<FetchedHit>;
}
type FetchOptions = FetchRequest & Deadline & Pick<SearchOptions, 'statistics'>;
interface FetchRequest extends FieldChoice {
  readonly highlight?: readonly (string | HighlightRequest)[];
  readonly explain?: boolean;
  readonly maxBytes?: number;
}
type FieldBound = number | bigint | string | boolean;
interface FieldChoice {
  readonly fields?: readonly string[];
  readonly lazy?: boolean;
}
interface FieldDefinition {
  readonly type: FieldType;
  readonly analyzer?: AnalyzerDefinition;
  readonly searchAnalyzer?: AnalyzerDefinition;
  readonly languageField?: string;
  readonly positionGap?: number;
  readonly positions?: boolean;
  readonly norms?: boolean;
  readonly binary?: boolean;
  readonly resolution?: DateResolution;
  readonly stored?: boolean;
  readonly lazy?: boolean;
  readonly similarity?: SimilarityDefinition;
}
type FieldType = 'text' | 'keyword' | 'long' | 'double' | 'date' | 'boolean' | 'geo' | 'stored';
type FieldValue = string | number | bigint | boolean;
type FilterDefinition =
  | {
      readonly type: 'lowercase' | 'porter' | 'possessive' | 'cjkBigram';
    }
  | {
      readonly type: 'stop';
      readonly words?: string | readonly string[];
      readonly ignoreCase?: boolean;
    }
  | {
      readonly type: 'snowball' | 'lightStem';
      readonly language: string;
    }
  | {
      readonly type: 'asciiFolding';
      readonly preserveOriginal?: boolean;
    }
  | {
      readonly type: 'length';
      readonly min?: number;
      readonly max?: number;
    }
  | {
      readonly type: 'keywordMarker';
      readonly words?: readonly string[];
      readonly pattern?: string;
    }
  | {
      readonly type: 'ngram' | 'edgeNgram';
      readonly min?: number;
      readonly max?: number;
      readonly preserveOriginal?: boolean;
    }
  | ({
      readonly type: 'wordDelimiter';
    } & Partial<WordDelimiterOptions>)
  | {
      readonly type: 'synonyms';
      readonly rules: readonly SynonymRule[];
      readonly ignoreCase?: boolean;
    }
  | {
      readonly type: 'delimitedPayload';
      readonly delimiter?: string;
    }
  | CustomDefinition;
declare function findPassages(
  query: Query,
  field: string,
  analyzer: Analyzer | undefined,
  values: readonly string[],
  options?: HighlightOptions,
): Passage[];
interface FunctionScoreQuery extends Boosted {
  readonly type: 'functionScore';
  readonly query: Query;
  readonly expression: string;
  readonly virtualFields?: VirtualFields;
  readonly minScore?: number;
}
interface FuzzyQuery extends Boosted {
  readonly type: 'fuzzy';
  readonly field: string;
  readonly term: string;
  readonly maxEdits?: number;
  readonly prefixLength?: number;
  readonly maxExpansions?: number;
  readonly transpositions?: boolean;
}
interface GeoBoxQuery extends Boosted {
  readonly type: 'geoBox';
  readonly field: string;
  readonly minLat: number;
  readonly maxLat: number;
  readonly minLon: number;
  readonly maxLon: number;
}
interface GeoDistanceQuery extends Boosted {
  readonly type: 'geoDistance';
  readonly field: string;
  readonly origin: GeoPoint;
  readonly meters: number;
}
interface GeoJsonQuery extends Boosted {
  readonly type: 'geoJson';
  readonly field: string;
  readonly shape: object | string;
}
interface GeoPoint {
  readonly lat: number;
  readonly lon: number;
}
interface GeoPolygonQuery extends Boosted {
  readonly type: 'geoPolygon';
  readonly field: string;
  readonly polygons: readonly Polygon[];
}
type GeoQuery = GeoBoxQuery | GeoDistanceQuery | GeoPolygonQuery;
interface Group<H extends Hit = Hit> {
  readonly value: string | null;
  readonly best?: Hit;
  readonly total: number;
  readonly hits: H[];
}
interface GroupRequest {
  readonly field: string;
  readonly sort?: Sort;
  readonly limit?: number;
  readonly offset?: number;
  readonly hitLimit?: number;
  readonly hitOffset?: number;
  readonly countGroups?: boolean;
  readonly values?: readonly (string | null)[];
}
declare function highlight(
  query: Query,
  field: string,
  analyzer: Analyzer | undefined,
  values: readonly string[],
  options?: HighlightOptions,
): string[];
interface HighlightOptions extends PassageOptions {
  readonly positionGap?: number;
}
interface HighlightRequest extends PassageOptions {
  readonly field: string;
  readonly offsets?: boolean;
  readonly query?: Query;
}
interface Hit {
  readonly score: number;
  readonly place: number;
  readonly doc: number;
  readonly sort?: readonly SortValue[];
  readonly virtual?: Readonly<Record<string, number>>;
  readonly children?: ChildHits;
}
interface HitHighlights {
  readonly highlights?: Record<string, string[]>;
  readonly passages?: Record<string, Passage[]>;
}
declare const ID_FIELD = 'id';
declare class IndexReader implements Disposable {
  #private;
  readonly schema: Schema;
  readonly generation: number;
  readonly userData: UserData;
  static open(directory: Directory, options?: ReaderOptions): Promise<IndexReader>;
  private constructor();
  get segmentCount(): number;
  get fieldNames(): string[];
  get maxDoc(): number;
  get deletedCount(): number;
  get liveCount(): number;
  document(hit: DocumentAddress, choice?: FieldChoice): JsonObject;
  get(id: string | number | bigint, choice?: FieldChoice): JsonObject | undefined;
  highlights(hit: DocumentAddress, query: Query, field: string, options?: PassageOptions): string[];
  passages(hit: DocumentAddress, query: Query, field: string, options?: PassageOptions): Passage[];
  terms(
    field: string,
    {
      from,
    }?: {
      readonly from?: string;
    },
  ): IterableIterator<TermEntry>;
  postings(field: string, term: string): IterableIterator<Posting>;
  termVector(hit: DocumentAddress, field: string): TermVectorEntry[];
  reopen(): Promise<IndexReader>;
  close(): void;
  [Symbol.dispose](): void;
}
interface IndexReport {
  readonly generation: number;
  readonly sound: boolean;
  readonly segments: readonly SegmentReport[];
  readonly repair?: RepairReport;
}
declare class IndexSearcher {
  #private;
  constructor(reader: IndexReader, options?: SearcherOptions);
  get maxDoc(): number;
  search(query: Query, options?: SearchOptions): TopHits;
  count(query: Query, options?: CountOptions): number;
  collect(query: Query, collector: Collector, options?: CollectOptions): void;
  suggest(request: SuggestRequest): SuggestResult;
  docFreq(field: string, term: string): number;
  docFreqs(
    terms: readonly {
      readonly field: string;
      readonly term: string;
    }[],
  ): number[];
  rewrite(query: Query, options?: Omit<CountOptions, 'filter'>): Query;
  explain(query: Query, hit: Pick<Hit, 'place' | 'doc'>, options?: Omit<CountOptions, 'filter'>): Explanation;
}
type IndexSort = readonly IndexSortKey[];
type IndexSortDefinition = readonly (
  | string
  | (Partial<IndexSortKey> & {
      readonly field: string;
    })
)[];
interface IndexSortKey {
  readonly field: string;
  readonly reverse: boolean;
  readonly missing: 'first' | 'last';
  readonly selector: 'min' | 'max';
}
declare class IndexWriter implements AsyncDisposable {
  #private;
  static open(directory: Directory, options?: WriterOptions): Promise<IndexWriter>;
  private constructor();
  get schema(): Schema;
  extendSchema(change: Omit<SchemaDefinition, 'indexSort'>, limits?: SchemaLimits): void;
  add(document: DocumentInput): Promise<string>;
  update(term: Term, document: DocumentInput): Promise<string>;
  addJsonLines(input: LineInput, { maxLineBytes }?: BulkOptions): Promise<BulkResult>;
  addIndexes(readers: readonly IndexReader[]): Promise<void>;
  delete(id: string | number | bigint): Promise<void>;
  deleteByTerm(term: Term): Promise<void>;
  deleteByQuery(query: Query): Promise<void>;
  deleteAll(): Promise<void>;
  flush(): Promise<void>;
  prepareCommit({ userData }?: CommitOptions): Promise<void>;
  commit({ userData }?: CommitOptions): Promise<void>;
  createSnapshot(name: string): Promise<CommitInfo>;
  releaseSnapshot(name: string): Promise<void>;
  openReader(options?: Omit<ReaderOptions, 'commit'>): Promise<IndexReader>;
  forceMerge(maxSegments?: number): Promise<void>;
  close(): Promise<void>;
  rollback(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
interface JoinQuery extends Boosted {
  readonly type: 'join';
  readonly query: Query;
  readonly from: string;
  readonly to: string;
  readonly scoreMode?: JoinScoreMode;
}
type JoinScoreMode = 'max' | 'min' | 'avg' | 'sum' | 'none';
interface JsonObject {
  [key: string]: JsonValue;
}
type JsonValue = null | boolean | number | bigint | string | JsonValue[] | JsonObject;
type KeepCommits = (commits: readonly CommitInfo[]) => readonly CommitInfo[];
interface LabelFacetRequest extends FacetOptions {
  readonly limit?: number;
  readonly order?: 'count' | 'label';
  readonly after?: FieldValue;
  readonly minCount?: number;
  readonly labels?: readonly FieldValue[];
  readonly path?: readonly string[];
  readonly separator?: string;
  readonly countLabels?: boolean;
}
type LineInput = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string> | Uint8Array | string;
declare function listCommits(directory: Directory): Promise<CommitInfo[]>;
declare class LocalSearcher extends DelegatingSearcher {
  constructor(reader: IndexReader);
}
interface LookupField {
  readonly field: string;
  readonly text?: string;
  readonly boost?: number;
  readonly tokenize?: boolean;
  readonly exact?: boolean;
  readonly wholeField?: string;
  readonly required?: boolean;
  readonly allowPartialMatch?: boolean;
}
interface LookupQuery extends Boosted {
  readonly type: 'lookup';
  readonly text?: string;
  readonly fields: readonly LookupField[];
  readonly ranges?: readonly LookupRange[];
  readonly exactBoost?: number;
  readonly prefixBoost?: number;
  readonly fuzzyBoost?: number;
  readonly maxEdits?: number;
  readonly prefixLength?: number;
  readonly boostExpression?: string;
  readonly virtualFields?: VirtualFields;
  readonly minScore?: number;
}
type LookupRange = Omit<ValueRangeQuery, 'type' | 'boost'>;
interface Mark {
  readonly start: number;
  readonly end: number;
  readonly term: string;
  readonly clause: number;
}
interface MatchAllQuery extends Boosted {
  readonly type: 'all';
}
interface MatchNoneQuery extends Boosted {
  readonly type: 'none';
}
interface MatchPhraseQuery extends Boosted {
  readonly type: 'matchPhrase';
  readonly field: string;
  readonly text: string;
  readonly slop?: number;
}
interface MatchQuery extends Boosted {
  readonly type: 'match';
  readonly field: string;
  readonly text: FieldBound;
  readonly operator?: Operator;
  readonly minimumShouldMatch?: number;
  readonly maxEdits?: number;
}
declare class MemoryDirectory implements Directory {
  #private;
  list(): Promise<string[]>;
  read(name: string): Promise<Uint8Array>;
}
interface MergeCandidate {
  readonly bytes: number;
  readonly maxDoc: number;
  readonly deleted: number;
  readonly merging?: boolean;
}
interface MultiPhraseQuery extends Omit<PhraseQuery, 'type' | 'terms'> {
  readonly type: 'multiPhrase';
  readonly terms: readonly (readonly string[])[];
}
declare class MultiSearcher extends DelegatingSearcher {
  #private;
  constructor(parts: readonly Searchable[]);
  searcherOf(hit: Pick<Hit, 'place'>): Searchable;
}
interface ObjectClauses {
  query: QueryObject;
  parents: QueryObject;
  queries: readonly QueryObject[];
  must: readonly QueryObject[];
  should: readonly QueryObject[];
  filter: readonly QueryObject[];
  mustNot: readonly QueryObject[];
}
interface Occurrence {
  readonly position: number;
  readonly value: number;
  readonly start: number;
  readonly end: number;
}
interface OperandDefaults {
  readonly defaultSlop?: number;
  readonly defaultMaxEdits?: number;
}
type Operator = 'or' | 'and';
interface ParseOptions extends QueryLimits, OperandDefaults {
  readonly schema: Schema;
  readonly defaultFields?: readonly string[];
  readonly operator?: Operator;
  readonly allowLeadingWildcard?: boolean;
  readonly fieldMap?: Pick<ReadonlyMap<string, string>, 'get'>;
}
declare function parseQuery(text: string, options: ParseOptions): Query;
declare function parseSimpleQuery(text: string, options: SimpleParseOptions): Query;
interface Passage extends Stretch {
  readonly text: string;
  readonly marks: readonly Mark[];
}
interface PassageOptions {
  readonly maxSnippets?: number;
  readonly snippetLength?: number;
  readonly whole?: boolean;
  readonly sentences?: SentenceOptions;
}
type PayloadFunction = 'min' | 'max' | 'avg' | 'sum';
interface PayloadTermQuery extends Boosted {
  readonly type: 'payloadTerm';
  readonly field: string;
  readonly term: string;
  readonly function: PayloadFunction;
  readonly withTermScore?: boolean;
}
interface PhraseQuery extends Boosted {
  readonly type: 'phrase';
  readonly field: string;
  readonly terms: readonly string[];
  readonly positions?: readonly number[];
  readonly slop?: number;
}
interface Polygon {
  readonly outline: Ring;
  readonly holes?: readonly Ring[];
}
interface Posting {
  readonly place: number;
  readonly doc: number;
  readonly freq: number;
  readonly positions: readonly number[];
}
interface PrefixQuery extends Boosted {
  readonly type: 'prefix';
  readonly field: string;
  readonly prefix: string;
}
declare function printQuery(query: Query, schema: Schema): string;
type Query =
  | MatchAllQuery
  | MatchNoneQuery
  | TermQuery
  | TermSetQuery
  | SynonymQuery
  | PayloadTermQuery
  | PhraseQuery
  | MultiPhraseQuery
  | SpanQuery
  | BooleanQuery
  | DisjunctionMaxQuery
  | ConstantScoreQuery
  | PrefixQuery
  | WildcardQuery
  | RegexpQuery
  | FuzzyQuery
  | TermRangeQuery
  | RangeQuery
  | ExistsQuery
  | ToParentQuery
  | ToChildQuery
  | JoinQuery
  | GeoQuery
  | FunctionScoreQuery
  | ExpressionRangeQuery;
interface QueryLimits {
  readonly maxBytes?: number;
  readonly maxClauses?: number;
  readonly maxDepth?: number;
}
type QueryObject =
  | string
  | SpanQuery
  | WithObjectClauses<Exclude<Query, SpanQuery | RangeQuery>>
  | ValueRangeQuery
  | QueryStringQuery
  | MatchQuery
  | MatchPhraseQuery
  | GeoJsonQuery
  | LookupQuery;
interface QueryStringQuery extends Boosted {
  readonly type: 'queryString';
  readonly text: string;
  readonly syntax?: QuerySyntax;
  readonly defaultFields?: readonly string[];
  readonly operator?: Operator;
  readonly prefixLast?: boolean;
}
type QuerySyntax = 'lucene' | 'simple';
interface RangeFacetRequest extends FacetOptions {
  readonly ranges: readonly FacetRange[];
  readonly expression?: string;
}
interface RangeQuery extends Boosted, Bounds<number | bigint> {
  readonly type: 'range';
  readonly field: string;
}
interface ReaderOptions {
  readonly firstPlace?: number;
  readonly commit?: CommitChoice;
}
interface RegexpQuery extends Boosted {
  readonly type: 'regexp';
  readonly field: string;
  readonly pattern: string;
}
declare function registerAnalysis(module: URL): Promise<void>;
interface RejectedLine {
  readonly line: number;
  readonly detail: string;
}
interface RepairReport {
  readonly generation: number;
  readonly lostCount: number;
  readonly lostIds: readonly string[];
}
interface ResolveOptions extends ParseOptions, SimpleParseOptions {
  readonly syntax?: QuerySyntax;
  readonly name?: string;
}
declare function resolveQuery(object: unknown, options: ResolveOptions): Query;
type ResultFor<R extends SearchRequest> = TopHits<
  R extends {
    fetch: FetchRequest;
  }
    ? FetchedHit
    : Hit
>;
type Ring = readonly (readonly [lat: number, lon: number])[];
declare class Schema {
  #private;
  readonly operator: Operator;
  readonly strict: boolean;
  readonly defaultFields: readonly string[];
  readonly indexSort: IndexSort | undefined;
  constructor(definition?: SchemaDefinition);
  field(name: string): FieldDefinition | undefined;
  get fieldNames(): string[];
  extend(change: SchemaDefinition, { maxFields }?: SchemaLimits): Schema;
  toJSON(): SchemaDefinition & Required<Omit<SchemaDefinition, 'defaultFields' | 'indexSort'>>;
}
interface SchemaDefinition {
  readonly fields?: Readonly<Record<string, FieldDefinition>>;
  readonly defaultFields?: readonly string[];
  readonly operator?: Operator;
  readonly strict?: boolean;
  readonly indexSort?: IndexSortDefinition;
}
interface SchemaLimits {
  readonly maxFields?: number;
}
interface Searchable extends AsyncDisposable {
  readonly places: readonly number[];
  search<R extends SearchRequest = SearchRequest>(query: Query, request?: R): Promise<ResultFor<R>>;
  statistics(query: Query, filter?: Query, options?: StatisticsOptions): Promise<Statistics>;
  fetch(query: Query, hits: readonly Hit[], options?: FetchOptions): Promise<FetchedHit[]>;
  suggest(request: SuggestRequest): Promise<SuggestResult>;
  get(id: string, choice?: FieldChoice): Promise<string | undefined>;
  close(): Promise<void>;
}
interface SearcherOptions {
  readonly similarities?: Readonly<Record<string, Similarity>>;
}
interface SearchOptions extends CountOptions {
  readonly limit?: number;
  readonly count?: boolean;
  readonly after?: Hit;
  readonly sort?: Sort;
  readonly scores?: boolean;
  readonly virtualFields?: VirtualFields;
  readonly facets?: Readonly<Record<string, FacetRequest>>;
  readonly drillDown?: readonly DrillDown[];
  readonly group?: GroupRequest;
  readonly children?: ChildrenRequest;
  readonly passTimeMs?: number;
}
declare class SearchPool implements AsyncDisposable {
  #private;
  constructor(options?: SearchPoolOptions);
  open(reader: IndexReader): Promise<Searchable>;
  close(): Promise<void>;
  [Symbol.asyncDispose](): Promise<void>;
}
interface SearchPoolOptions {
  readonly threads?: number;
  readonly cacheBytes?: number;
  readonly splitDocuments?: number;
}
interface SearchRequest extends SearchOptions {
  readonly fetch?: FetchRequest;
}
interface SegmentReport {
  readonly file: string;
  readonly liveCount: number;
  readonly damage: readonly string[];
}
interface SentenceOptions {
  readonly k1?: number;
  readonly b?: number;
  readonly pivot?: number;
  readonly maxLength?: number;
}
type Short<
  Part extends {
    readonly type: string;
  },
> = Part | Part['type'];
type Similarity = (context: SimilarityContext) => (frequency: number, length: number) => number;
interface SimilarityContext {
  readonly boost: number;
  readonly docFreqs: readonly number[];
  readonly docCount: number;
  readonly averageLength: number;
}
type SimilarityDefinition =
  | {
      readonly type: 'bm25';
      readonly k1?: number;
      readonly b?: number;
    }
  | {
      readonly type: 'classic';
    };
interface SimpleParseOptions extends Omit<
  ParseOptions,
  'allowLeadingWildcard' | 'defaultSlop' | 'defaultMaxEdits' | 'fieldMap'
> {
  readonly prefixLast?: boolean;
}
type Sort = readonly (string | SortKey)[];
interface SortKey {
  readonly field?: string;
  readonly expression?: string;
  readonly reverse?: boolean;
  readonly missing?: 'first' | 'last';
  readonly selector?: SortSelector;
  readonly locale?: string;
  readonly origin?: GeoPoint;
  readonly compare?: (a: FieldValue, b: FieldValue) => number;
}
type SortSelector = 'min' | 'max' | 'middleMin' | 'middleMax';
type SortValue = FieldValue | null;
type SpanClause = TermQuery | SpanQuery;
interface SpanFieldMaskQuery extends Boosted {
  readonly type: 'spanFieldMask';
  readonly query: SpanClause;
  readonly field: string;
}
interface SpanFirstQuery extends Boosted {
  readonly type: 'spanFirst';
  readonly query: SpanClause;
  readonly end: number;
}
interface SpanNearQuery extends Boosted {
  readonly type: 'spanNear';
  readonly clauses: readonly SpanClause[];
  readonly slop?: number;
  readonly ordered?: boolean;
}
interface SpanNotQuery extends Boosted {
  readonly type: 'spanNot';
  readonly include: SpanClause;
  readonly exclude: SpanClause;
  readonly before?: number;
  readonly after?: number;
}
interface SpanOrQuery extends Boosted {
  readonly type: 'spanOr';
  readonly clauses: readonly SpanClause[];
}
type SpanQuery = SpanNearQuery | SpanOrQuery | SpanNotQuery | SpanFirstQuery | SpanFieldMaskQuery;
interface SpellingRequest extends CommonOptions {
  readonly type: 'spelling';
}
interface Statistics {}
interface StatisticsOptions extends Pick<CountOptions, 'deadline' | 'signal'> {}
interface Stretch {
  readonly value: number;
  readonly start: number;
  readonly end: number;
}
interface Suggestion {
  readonly text: string;
  readonly weight: number;
  readonly matches: readonly TextRange[];
  readonly highlight: string;
  readonly inexact?: boolean;
  readonly term?: string;
  readonly source?: SuggestionSource;
}
interface SuggestionSource {
  readonly id: string;
  readonly place: number;
  readonly doc: number;
}
type SuggestRequest = ValuesRequest | WordsRequest | SpellingRequest;
interface SuggestResult {
  readonly suggestions: Suggestion[];
}
interface SynonymQuery extends Boosted {
  readonly type: 'synonym';
  readonly field: string;
  readonly terms: readonly string[];
}
type SynonymRule =
  | readonly string[]
  | {
      readonly from: readonly string[];
      readonly to: readonly string[];
    };
interface Term {
  readonly field: string;
  readonly term: string;
}
interface TermEntry {
  readonly term: string;
  readonly docFreq: number;
}
interface TermQuery extends Boosted {
  readonly type: 'term';
  readonly field: string;
  readonly term: string;
  readonly docFreq?: number;
}
interface TermRangeQuery extends Boosted, Bounds<string> {
  readonly type: 'termRange';
  readonly field: string;
  readonly locale?: string;
}
interface TermSetQuery extends Boosted {
  readonly type: 'termSet';
  readonly field: string;
  readonly terms: readonly string[];
}
interface TermVectorEntry {
  readonly term: string;
  readonly occurrences: readonly Occurrence[];
}
type TextRange = readonly [start: number, end: number];
interface TieredMergeOptions {
  readonly segmentsPerTier?: number;
  readonly maxMergeAtOnce?: number;
  readonly floorBytes?: number;
  readonly maxSegmentBytes?: number;
  readonly maxDeletedShare?: number;
}
declare class TieredMergePolicy {
  #private;
  constructor({ segmentsPerTier, maxMergeAtOnce, floorBytes, maxSegmentBytes, maxDeletedShare }?: TieredMergeOptions);
  findMerges<T extends MergeCandidate>(segments: readonly T[]): T[][];
  findForcedMerges<T extends MergeCandidate>(segments: readonly T[], maxSegments: number): T[][];
}
interface ToChildQuery extends Boosted {
  readonly type: 'toChild';
  readonly query: Query;
  readonly parents?: Query;
}
interface Token {
  term: string;
  position: number;
  start: number;
  end: number;
  positionLength?: number;
  payload?: number;
  keyword?: boolean;
}
type TokenizerDefinition =
  | {
      readonly type: 'standard' | 'whitespace' | 'letter';
      readonly maxLength?: number;
    }
  | {
      readonly type: 'keyword';
    }
  | {
      readonly type: 'icu';
      readonly cjkAsWords?: boolean;
      readonly rules?: Readonly<Record<string, string>>;
    }
  | {
      readonly type: 'pattern';
      readonly pattern: string;
      readonly group?: number;
    }
  | {
      readonly type: 'ngram' | 'edgeNgram';
      readonly min?: number;
      readonly max?: number;
    }
  | CustomDefinition;
interface ToParentQuery extends Boosted {
  readonly type: 'toParent';
  readonly query: Query;
  readonly parents?: Query;
  readonly scoreMode?: JoinScoreMode;
}
interface TopHits<H extends Hit = Hit> {
  readonly hits: H[];
  readonly total: number;
  readonly totalExact: boolean;
  readonly facets?: Record<string, FacetResult>;
  readonly groups?: Group<H>[];
  readonly groupCount?: number;
  readonly stoppedEarly?: boolean;
}
type UserData = Readonly<Record<string, string>>;
type ValueRange = Bounds<number | bigint | string>;
interface ValueRangeQuery extends Boosted, Bounds<FieldBound> {
  readonly type: 'range';
  readonly field: string;
}
interface ValuesRequest extends CommonOptions {
  readonly type: 'values';
  readonly match?: 'prefix' | 'fuzzy' | 'infix';
  readonly weight?: string;
  readonly virtualFields?: VirtualFields;
  readonly maxEdits?: number;
  readonly prefixLength?: number;
  readonly transpositions?: boolean;
  readonly exactFirst?: boolean;
  readonly operator?: Operator;
}
type VirtualFields = Readonly<Record<string, string>>;
interface WildcardQuery extends Boosted {
  readonly type: 'wildcard';
  readonly field: string;
  readonly pattern: string;
}
type WithObjectClauses<Q> = {
  [Key in keyof Q]: Key extends keyof ObjectClauses ? ObjectClauses[Key] : Q[Key];
};
interface WordDelimiterOptions {
  readonly generateWordParts: boolean;
  readonly generateNumberParts: boolean;
  readonly catenateWords: boolean;
  readonly catenateNumbers: boolean;
  readonly catenateAll: boolean;
  readonly splitOnCaseChange: boolean;
  readonly splitOnNumerics: boolean;
  readonly stemEnglishPossessive: boolean;
  readonly preserveOriginal: boolean;
}
interface WordsRequest extends CommonOptions {
  readonly type: 'words';
}
interface WriterOptions {
  readonly schema?: Schema | SchemaDefinition;
  readonly threads?: number;
  readonly bufferBytes?: number;
  readonly bufferDocuments?: number;
  readonly mergePolicy?: TieredMergePolicy;
  readonly maxPendingMerges?: number;
  readonly keepCommits?: number | KeepCommits;
  readonly commit?: CommitChoice;
}
