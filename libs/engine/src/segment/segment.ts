import { IdFilter } from '../codec/id-filter.js';
import { CachedFile } from '../codec/range-cache.js';
import { SegmentFile, type SegmentSource } from '../codec/segment-file.js';
import type { FieldEntry, Section } from '../codec/segment-format.js';
import { StoredReader } from '../codec/stored-reader.js';
import { TermDictionary } from '../codec/term-dictionary.js';
import { CURSOR_BYTES, TermScan } from '../codec/term-scan.js';
import { EngineError } from '../errors.js';
import { GrowableBuffer } from '../kernels/growable-buffer.js';
import { heap } from '../kernels/heap.js';
import { kernels } from '../kernels/kernels.js';
import { CHILD_FIELD, ID_FIELD } from '../schema/field.js';
import type { IndexSort } from '../schema/index-sort.js';
import type { Deletions } from './deletions.js';

export interface SegmentSummary {
  readonly maxDoc: number;
  readonly bytes: number;
}

export interface SegmentField {
  readonly entry: FieldEntry;
  /** For text and keywords. */
  readonly dictionary: TermDictionary | undefined;
}

/** Enough for the readers that are open at once. An older one's deletions are copied in again when it searches. */
const CACHED_DELETIONS = 4;

const lookupCursor = heap.allocate(CURSOR_BYTES);
const docList = new GrowableBuffer();

/** An open segment file. It belongs to the thread that opened it. */
export class Segment implements SegmentSummary {
  readonly maxDoc: number;
  readonly bytes: number;
  readonly cache: CachedFile;
  readonly sources: StoredReader;
  readonly lazySources: StoredReader | undefined;
  readonly idFilter: IdFilter;
  private readonly fields = new Map<string, SegmentField>();
  private readonly idTerms: TermDictionary;
  private readonly idOrdinals: Section;
  private readonly childMarks: Section | undefined;
  /** Oldest first. */
  private readonly cachedDeletions: Deletions[] = [];

  private constructor(readonly file: SegmentFile) {
    const { contents } = file;
    this.maxDoc = contents.maxDoc;
    this.bytes = file.size;
    this.cache = new CachedFile(file);
    this.sources = new StoredReader(this.cache, contents.source);
    this.lazySources = contents.lazySource && new StoredReader(this.cache, contents.lazySource);
    for (const entry of contents.fields) {
      const dictionary = entry.terms && new TermDictionary(this.cache, entry.terms, entry.type === 'text');
      this.fields.set(entry.name, { entry, dictionary });
    }
    const id = this.fields.get(ID_FIELD)!;
    this.idTerms = id.dictionary!;
    this.idFilter = new IdFilter(this.cache, id.entry.filter!);
    this.idOrdinals = id.entry.column!;
    const child = this.fields.get(CHILD_FIELD)?.entry;
    this.childMarks = child?.docCount ? child.column : undefined;
  }

  /** Reads only the table of contents and the checksums. */
  static open(source: SegmentSource): Segment {
    return new Segment(new SegmentFile(source));
  }

  get fieldNames(): string[] {
    return [...this.fields.keys()];
  }

  get hasChildren(): boolean {
    return this.childMarks !== undefined;
  }

  /** The keys that doc order follows, if any. None with children, since they stand where their parent does. */
  get sortedBy(): IndexSort | undefined {
    return this.hasChildren ? undefined : this.file.contents.sort;
  }

  field(name: string): SegmentField | undefined {
    return this.fields.get(name);
  }

  /** The docs that have the id, children included, deleted or not. */
  findId(id: string): number[] {
    return this.idFilter.mayHold(id) ? docsWith(this.idTerms, id) : [];
  }

  /** The docs that have the term, deleted or not. */
  findTerm(field: string, term: string): number[] {
    const dictionary = this.fields.get(field)?.dictionary;
    return dictionary ? docsWith(dictionary, term) : [];
  }

  /** In code point order of the ids. */
  *ids(): Generator<[id: string, doc: number]> {
    const scan = new TermScan(this.file, this.idTerms.entry, false);
    try {
      while (scan.next()) {
        const id = scan.text;
        for (const doc of docsOf(scan.openCursor(), scan.docFreq)) yield [id, doc];
      }
    } finally {
      scan.release();
    }
  }

  idOf(doc: number): string {
    return this.idTerms.termAt(this.onlyValue(this.idOrdinals, doc));
  }

  isChild(doc: number): boolean {
    const marks = this.childMarks;
    return marks !== undefined && kernels.columnValueCount(this.cache.peek(marks[0], marks[1]), this.checked(doc)) > 0;
  }

  /** A parent's first child. For any other doc, the doc itself. */
  blockStart(doc: number): number {
    let start = doc;
    if (!this.isChild(doc)) while (start > 0 && this.isChild(start - 1)) start--;
    return start;
  }

  versionOf(doc: number): number {
    return this.onlyValue(this.file.contents.versions, doc);
  }

  /** The document as JSON text, without its lazy fields. */
  source(doc: number): string {
    return this.sources.text(this.checked(doc));
  }

  /** The document's lazy fields as JSON text, if it has any. */
  lazySource(doc: number): string | undefined {
    return this.lazySources?.text(this.checked(doc)) || undefined;
  }

  /**
   * Gives their bits in the kernels' memory, valid until the cache is unpinned. Every commit makes new deletions, and
   * they are too small for the cache's limit to push the old ones out, so the segment does.
   */
  pinDeletions(deletions: Deletions): number {
    const cached = this.cachedDeletions;
    if (!cached.includes(deletions)) cached.push(deletions);
    if (cached.length > CACHED_DELETIONS) cached.shift()!.uncache();
    return deletions.pin();
  }

  /** Reads the whole file, and throws `corrupt-index` if any of it is damaged. */
  verify(): void {
    this.file.verify();
  }

  close(): void {
    for (const deletions of this.cachedDeletions.splice(0)) deletions.uncache();
    this.cache.close();
  }

  private onlyValue(column: Section, doc: number): number {
    return Number(kernels.columnValue(this.cache.peek(column[0], column[1]), this.checked(doc), 0));
  }

  /** Gives `doc` back if the segment has it. */
  checked(doc: number): number {
    if (Number.isInteger(doc) && doc >= 0 && doc < this.maxDoc) return doc;
    throw new EngineError('invalid-argument', `There is no doc ${doc} in a segment of ${this.maxDoc}.`);
  }
}

function docsWith(dictionary: TermDictionary, text: string): number[] {
  const term = dictionary.find(text);
  if (!term) return [];
  dictionary.openBriefly(lookupCursor, term);
  return docsOf(lookupCursor, term.docFreq);
}

/** All the docs of an open cursor. */
export function docsOf(cursor: number, docFreq: number): number[] {
  const start = docList.reserve(docFreq * 4) >> 2;
  kernels.listDocs(cursor, start << 2);
  const docs = [];
  for (let i = 0; i < docFreq; i++) docs.push(heap.i32[start + i]);
  return docs;
}
