// A segment is one immutable file. Numbers are little-endian.
//
//   body       "SKSG", u32 format version; the sections; the table of contents, as JSON
//   checksums  a u32 CRC-32 for each 4,096 bytes of the body
//   footer     f64 size of the body, u32 size of the table of contents, u32 CRC-32 of the checksums and those two
//
// Every read checks the pages that it touches. So damage cannot turn into a wrong answer, and opening a large
// segment does not have to read all of it. Each section's layout is described beside the code that writes it.
import type { FieldType } from '../schema/field.js';
import type { IndexSort } from '../schema/index-sort.js';

export const SEGMENT_MAGIC = 'SKSG';
export const SEGMENT_VERSION = 1;
export const HEADER_BYTES = 8;
export const FOOTER_BYTES = 16;
export const PAGE_BYTES = 4096;

/** A run of the body's bytes. It starts on a multiple of 8. */
export type Section = readonly [offset: number, length: number];

export interface TableOfContents {
  readonly maxDoc: number;
  readonly fields: readonly FieldEntry[];
  /** A column with each document's version. */
  readonly versions: Section;
  readonly source: StoredEntry;
  readonly lazySource?: StoredEntry;
  /** The order of the documents, where a block of children goes by its parent's values. */
  readonly sort?: IndexSort;
}

export type IndexedType = Exclude<FieldType, 'stored'>;

export interface FieldEntry {
  readonly name: string;
  readonly type: IndexedType;
  /** Documents with a term or a value in the field. */
  readonly docCount: number;
  /** For text and keywords. */
  readonly terms?: TermsEntry;
  /** For the ids: what assembly/codec/id-filter.ts describes. */
  readonly filter?: Section;
  /** For text: each document's length in one byte. */
  readonly norms?: Section;
  /** For text: the average length with which the postings' peaks were worked out. */
  readonly peakAverage?: number;
  /** For text, if any token has a payload: the column that payloads.ts describes. */
  readonly payloads?: Section;
  /** For all but text. A keyword's values are its terms' ordinals. */
  readonly column?: Section;
  /** For geo: the points in spatial order. */
  readonly pointTree?: Section;
}

export interface TermsEntry {
  readonly count: number;
  /** In bytes. */
  readonly longest: number;
  readonly sumDocFreq: number;
  readonly sumTermFreq: number;
  /** For text whose postings have only frequencies. */
  readonly positions?: false;
  readonly postings: Section;
  readonly blocks: Section;
  readonly index: Section;
}

export interface StoredEntry {
  /** The records' size before compression. */
  readonly rawBytes: number;
  readonly pairs: Section;
  readonly records: Section;
  readonly ends: Section;
}
