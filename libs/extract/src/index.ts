export type { Extraction, ExtractionFailure, SourceFile } from './extraction.js';
export { Extractor } from './extractor.js';
export { parseMetadata } from './metadata.js';
export { MAX_MATCHES, type Pattern, type PatternMatch, resolvePattern } from './patterns/pattern.js';
export { guessCharset } from './text/decode.js';
