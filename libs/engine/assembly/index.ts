// Everything that TypeScript can call. No managed object is ever made: all state is in raw memory.
export * from './memory';
export { splitSyllables } from './analysis/characters';
export { MAX_WORD_BYTES } from './analysis/tokenizer';
export { freeVocabulary, listWords, newVocabulary, refuseWord, vocabularyBytes } from './analysis/word-list';

export { listBytes, listLength, emptyList } from './byte-list';
export { nextWalkBlock, startWalk, walkBytes, walkTermBlock } from './codec/automaton-walk';
export { pack, packedValue, unpack, unpackSums } from './codec/bit-packing';
export { columnValue, columnValueCount } from './codec/column';
export { INDEX_ENTRY_BYTES, TERMS_PER_BLOCK } from './codec/dictionary-format';
export { findTermBlock, readTermBlock, seekTerm } from './codec/dictionary-reader';
export { hashId, idFilterBytes, idWordOffset, siftIds, wordMayHold } from './codec/id-filter';
export { CURSOR_BYTES, listDocs, openCursor } from './codec/postings-cursor';
export { compareTerms } from './codec/term-bytes';

export {
  addColumnValue,
  addMergedColumn,
  docsWithValues,
  finishColumn,
  freeColumnWriter,
  newColumnWriter,
} from './inversion/column-writer';
export {
  addMergedPostings,
  addOrdinals,
  endTerm,
  fillIdFilter,
  finishField,
  freeFieldWriter,
  newFieldWriter,
  pendingPostings,
} from './inversion/field-writer';
export * from './inversion/inverter';
export * from './json/flat-record';

export * from './search/accumulator';
export {
  addToScores,
  applyBatch,
  BATCH_BYTES,
  BATCH_SCORES,
  copyDocs,
  EXCLUDE,
  PREFER,
  REQUIRE,
  setScores,
  WINDOW,
} from './search/batch';
export * from './search/bit-set';
export { BM25_BYTES, setBm25 } from './search/bm25';
export * from './search/column-range';
export * from './search/phrase';
export * from './search/term';
export * from './search/top-hits';
export * from './codec/pair-encoder';
export { decodedSize, decodePairs, expandPairs, pairTableBytes } from './codec/pair-table';

export { Operation } from './expression/operations';
export * from './expression/program';
export { EARTH_RADIUS, fillDistances } from './geo/sphere';
export * from './inversion/sorted-merge';
export * from './geo/point-tree';
export { finishRing, RING_HEADER_BYTES, ringBytes } from './geo/ring';
export { applyShape, collectShape, setCircle, setShape, SHAPE_BYTES } from './geo/shape';
export * from './collect/index';
