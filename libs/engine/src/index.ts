export { EngineError, type EngineErrorCode } from './errors.js';
export type * from './query/query.js';
export { ID_FIELD, type FieldDefinition, type FieldType } from './schema/field.js';
export type { Analyzer, Token } from './analysis/analyzer.js';
export { analyzerNamed } from './analysis/analyzers.js';
export { Schema, type Operator, type SchemaDefinition, type SchemaLimits } from './schema/schema.js';
export type { DocumentInput, DocumentLimits } from './schema/prepare-document.js';
export { highlight, type HighlightOptions } from './highlight/highlight.js';
