import { isStemsField } from '../analysis/languages/stems-field.js';
import type { SegmentSource } from '../codec/segment-file.js';
import { EngineError } from '../errors.js';
import { HitHighlighter } from '../highlight/hit-highlighter.js';
import type { PassageOptions } from '../highlight/highlighter.js';
import type { Passage } from '../highlight/passage.js';
import type { Query } from '../query/query.js';
import { isJsonObject, parseJsonObject, showValue, type JsonObject } from '../schema/json-text.js';
import { Schema } from '../schema/schema.js';
import { checkKind } from '../search/request-checks.js';
import type { Leaf } from '../segment/leaf.js';
import type { SegmentView } from '../threads/search-pool.js';
import { checkWholeNumber } from './check-number.js';
import type { UserData } from './commit-file.js';
import { checkDirectory, type Directory } from './directory.js';
import { noCommitIn, openCommit, type CommitChoice, type OpenCommit } from './open-commit.js';
import { OpenSegments, type NamedLeaf } from './open-segments.js';
import { findLive, readSource, type FieldChoice, type StoredDocument } from './stored-document.js';
import { termVectorOf, type TermVectorEntry } from './term-vector.js';
import { postingsOf, termsOf, type Posting, type TermEntry } from './terms.js';

export interface ReaderOptions {
  /** The place of its first segment. Readers under one `MultiSearcher` need ranges that do not meet. Default 0. */
  readonly firstPlace?: number;
  /** A commit's generation, or the name of a snapshot. Default: the newest commit. */
  readonly commit?: CommitChoice;
}

/** Where a document is in one reader. A hit is one. */
export interface DocumentAddress {
  readonly place: number;
  readonly doc: number;
}

export interface PointInTime {
  readonly schema: Schema;
  readonly leaves: readonly NamedLeaf[];
  readonly generation: number;
  readonly userData: UserData;
  readonly nextVersion: number;
}

/** An index as it was at one point in time, whatever a writer does afterwards. */
export class IndexReader implements Disposable {
  readonly schema: Schema;
  /** The generation of the commit that it shows, or of the last one before it if it came from a writer. */
  readonly generation: number;
  /** What that commit was given. */
  readonly userData: UserData;
  readonly #nextVersion: number;
  readonly #open: OpenSegments;
  readonly #firstPlace: number;
  readonly #reopen: () => Promise<IndexReader>;
  #leaves: readonly (NamedLeaf & { place: number; source: SegmentSource })[] | undefined;

  /** Opens a commit. Fails with `index-not-found` if it is not there. */
  static async open(directory: Directory, options: ReaderOptions = {}): Promise<IndexReader> {
    checkDirectory(directory);
    return openFromCommit(directory, options);
  }

  /** @internal Takes its own hold on the leaves. */
  static at(directory: Directory, point: PointInTime, options: ReaderOptions, reopen: () => Promise<IndexReader>) {
    return new IndexReader(directory, point, options, reopen);
  }

  private constructor(
    directory: Directory,
    point: PointInTime,
    options: ReaderOptions,
    reopen: () => Promise<IndexReader>,
  ) {
    this.#firstPlace = checkWholeNumber('firstPlace', options.firstPlace ?? 0, 0);
    this.schema = point.schema;
    this.generation = point.generation;
    this.userData = Object.freeze(point.userData);
    this.#nextVersion = point.nextVersion;
    this.#reopen = reopen;
    this.#leaves = point.leaves.map((leaf, index) => ({
      ...leaf,
      place: this.#firstPlace + index,
      source: leaf.segment.file.sharedSource,
    }));
    this.#open = OpenSegments.of(directory);
    this.#open.retain(point.leaves);
  }

  /** @internal Its open segments, for an `IndexSearcher`. */
  get leaves(): readonly Leaf[] {
    return this.#openLeaves();
  }

  /** @internal Where its segments are, for a `SearchPool`. */
  get segments(): readonly SegmentView[] {
    return this.#openLeaves();
  }

  /** @internal For a replica. */
  get point(): PointInTime {
    const { schema, generation, userData } = this;
    return { schema, generation, userData, leaves: this.#openLeaves(), nextVersion: this.#nextVersion };
  }

  get segmentCount(): number {
    return this.leaves.length;
  }

  /** The fields that its segments index, in code unit order. The schema also has those that are unused or only stored. */
  get fieldNames(): string[] {
    return [...new Set(this.leaves.flatMap(({ segment }) => segment.fieldNames))]
      .filter((name) => !isStemsField(name))
      .sort();
  }

  /** Live and deleted documents together. In all three counts, each child is a document. */
  get maxDoc(): number {
    return this.leaves.reduce((total, { segment }) => total + segment.maxDoc, 0);
  }

  /** Deleted and replaced documents that no merge has removed yet. */
  get deletedCount(): number {
    return this.leaves.reduce((total, { deletions }) => total + (deletions?.count ?? 0), 0);
  }

  get liveCount(): number {
    return this.maxDoc - this.deletedCount;
  }

  /** The document of a hit. A whole number too large for a `number` is a `bigint`. */
  document(hit: DocumentAddress, choice?: FieldChoice): JsonObject {
    return this.#read(this.#at(hit), choice);
  }

  /** The live document with this id. */
  get(id: string | number | bigint, choice?: FieldChoice): JsonObject | undefined {
    const stored = findLive(this.leaves, String(id));
    return stored && this.#read(stored, choice);
  }

  /** HTML snippets of a hit's field, with the query's matches in `<mark>`. None if nothing in it matches. */
  highlights(hit: DocumentAddress, query: Query, field: string, options?: PassageOptions): string[] {
    const highlighter = new HitHighlighter(this.schema, query, [{ ...options, field }]);
    return Object.values(highlighter.highlight(this.#at(hit)).highlights ?? {}).flat();
  }

  /** Like `highlights`, with offsets in place of HTML. */
  passages(hit: DocumentAddress, query: Query, field: string, options?: PassageOptions): Passage[] {
    const highlighter = new HitHighlighter(this.schema, query, [{ ...options, field, offsets: true }]);
    return Object.values(highlighter.highlight(this.#at(hit)).passages ?? {}).flat();
  }

  /** A text or keyword field's terms in the order of their UTF-8 bytes, from the first that is not below `from`. */
  terms(field: string, { from = '' }: { readonly from?: string } = {}): IterableIterator<TermEntry> {
    return this.#whileOpen(termsOf(this.leaves, this.#withTerms(field), from));
  }

  /** The live documents that hold a term, in index order. Each posting is also the address of its document. */
  postings(field: string, term: string): IterableIterator<Posting> {
    checkKind('A term', term, 'string');
    return this.#whileOpen(postingsOf(this.#openLeaves(), this.#withTerms(field), term));
  }

  /** The terms of one document's field, in order, with their positions and offsets. It analyses the stored text again. */
  termVector(hit: DocumentAddress, field: string): TermVectorEntry[] {
    return termVectorOf(this.#at(hit), this.schema, this.#withTerms(field));
  }

  /** @internal Keeps its segments open, even past `close`, until the function that it gives is called, once. */
  hold(): () => void {
    const leaves = this.#openLeaves();
    this.#open.retain(leaves);
    return () => this.#open.release(leaves);
  }

  /** A new reader on the present state, which shares the unchanged segments. This one stays open. */
  async reopen(): Promise<IndexReader> {
    this.#openLeaves();
    return this.#reopen();
  }

  /** Later calls fail, also those of searchers on it. */
  close(): void {
    this.#open.release(this.#leaves ?? []);
    this.#leaves = undefined;
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #openLeaves() {
    if (!this.#leaves) throw new EngineError('closed', 'The reader is closed.');
    return this.#leaves;
  }

  *#whileOpen<T>(items: Iterable<T>): Generator<T, void> {
    this.#openLeaves();
    for (const item of items) {
      yield item;
      this.#openLeaves();
    }
  }

  #withTerms(field: string): string {
    const type = this.schema.field(field)?.type;
    if (type === 'text' || type === 'keyword') return field;
    const reason = type ? `it is ${type}, not text or keyword` : 'the index has no such field';
    throw new EngineError('invalid-argument', `The field ${showValue(field)} has no terms: ${reason}.`);
  }

  #at(hit: DocumentAddress): StoredDocument {
    if (!isJsonObject(hit)) {
      throw new EngineError(
        'invalid-argument',
        `A hit must be an object with a "place" and a "doc", not ${showValue(hit)}.`,
      );
    }
    const { place, doc } = hit;
    const leaf: Leaf | undefined = this.leaves[place - this.#firstPlace];
    if (leaf && Number.isInteger(doc) && doc >= 0 && doc < leaf.segment.maxDoc) return { ...leaf, doc };
    throw new EngineError('invalid-argument', `The reader has no document ${doc} at place ${place}.`);
  }

  #read(stored: StoredDocument, choice: FieldChoice | undefined): JsonObject {
    checkKind('The choice of fields', choice, 'object');
    checkKind('"fields"', choice?.fields, 'strings');
    return parseJsonObject(readSource(stored, this.schema, choice), Infinity);
  }
}

async function openFromCommit(
  directory: Directory,
  options: ReaderOptions,
  previous?: OpenCommit,
): Promise<IndexReader> {
  const opened = await openCommit(directory, options.commit, previous);
  if (!opened) throw noCommitIn(directory);
  const { commit, leaves } = opened;
  try {
    const point = { ...commit, schema: new Schema(commit.schema), leaves };
    const reopen = () => openFromCommit(directory, { ...options, commit: undefined }, opened);
    return IndexReader.at(directory, point, options, reopen);
  } finally {
    OpenSegments.of(directory).release(leaves);
  }
}
