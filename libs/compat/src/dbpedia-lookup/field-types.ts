import type { FieldDefinition } from '@skerry/engine';

export const FIELD_TYPES = ['text', 'string', 'uri', 'ngram', 'numeric', 'stored', 'stored_sorted'] as const;

export type FieldType = (typeof FIELD_TYPES)[number];

/** Longer values are prose, which nobody types in whole, and a second copy of which would double the index. */
export const MAX_WHOLE_VALUE_LENGTH = 256;

// Input is split into plain words whatever the type, hence the search analyzers.
const DEFINITIONS: Readonly<Record<FieldType, FieldDefinition>> = {
  text: { type: 'text' },
  string: {
    type: 'text',
    analyzer: {
      charFilters: [{ type: 'patternReplace', pattern: String.raw`^\s+|\s+$` }],
      tokenizer: 'keyword',
      filters: ['lowercase'],
    },
    searchAnalyzer: 'standard',
  },
  uri: { type: 'keyword' },
  ngram: {
    type: 'text',
    analyzer: {
      tokenizer: 'standard',
      filters: ['lowercase', { type: 'ngram', min: 3, max: 5, preserveOriginal: true }, 'porter'],
    },
    searchAnalyzer: 'standard',
  },
  numeric: { type: 'long' },
  stored: { type: 'stored' },
  stored_sorted: { type: 'stored' },
};

/** Holds the values of a field of words unsplit, for `exact`. No SPARQL variable has a dot, so no field has this name. */
export const wholeFieldOf = (name: string): string => `${name}.whole`;

/** The engine's fields for one of DBpedia Lookup's. */
export function definitionsOf(name: string, type: FieldType): [string, FieldDefinition][] {
  const definitions: [string, FieldDefinition][] = [[name, DEFINITIONS[type]]];
  if (type === 'text' || type === 'ngram') definitions.push([wholeFieldOf(name), { type: 'keyword', stored: false }]);
  return definitions;
}

/** Whether a field of an index is of the type `string`, in which a value is one term. */
export function isStringField({ analyzer }: FieldDefinition): boolean {
  // A schema spells out every part of a chain.
  return (
    typeof analyzer === 'object' && typeof analyzer.tokenizer === 'object' && analyzer.tokenizer.type === 'keyword'
  );
}
