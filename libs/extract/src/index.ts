export type { Extracted, Extraction, ExtractionFailure, FailureReason, SourceFile } from './extraction.js';
export { Extractor } from './extractor.js';
export { parseMetadata } from './metadata.js';
export type { ExtractorOptions } from './options.js';
