// A definition in `registerFields`, and the engine's fields that stand for it.
import type { FieldDefinition, SimilarityDefinition } from '@skerry/engine';
import { z } from 'zod';
import { analyzerParameter, readAnalyzer } from '../analysis/analyzer.js';
import { flag, NO_EFFECT, object, ofClass, oneClassOf, read } from '../protocol/parameters.js';
import { refusal } from '../protocol/refusal.js';
import { dateFormat } from './date-format.js';
import { isNumber, isString, keyOf, type Field } from './field.js';

const similarity = oneClassOf(
  [
    ofClass('BM25Similarity', {
      k1: z.number().min(0).max(1e6).default(1.2),
      b: z.number().min(0).max(1).default(0.75),
    }),
    ofClass('DefaultSimilarity', {}),
  ],
  (given = 'BM25Similarity') => given,
);

export const fieldDefinition = object({
  type: z.enum(['text', 'atom', 'boolean', 'int', 'long', 'float', 'double', 'datetime', 'latlon', 'virtual']),
  search: z.boolean().optional().describe('Whether it can be queried. Default: true for text, atom and boolean'),
  store: z.boolean().optional().describe('Whether it can be retrieved. Default: the same as highlight'),
  sort: flag(false).describe('Whether hits can be sorted by it'),
  group: flag(false).describe('Whether hits can be grouped by it'),
  storeDocValues: flag(false).describe('Like sort and group, this lets expressions use it'),
  highlight: flag(false),
  multiValued: flag(false).describe('Whether it takes and returns lists'),
  facet: z.enum(['no', 'flat', 'hierarchy', 'numericRange', 'sortedSetDocValues']).default('no'),
  analyzer: analyzerParameter.optional().describe('For indexing and searching. Default: standard, with no stop words'),
  indexAnalyzer: analyzerParameter.optional(),
  searchAnalyzer: analyzerParameter.optional(),
  similarity: similarity.optional().describe('Default: BM25Similarity. DefaultSimilarity is TF-IDF'),
  dateTimeFormat: z.string().max(128).optional().describe("For datetime: a pattern of Java's SimpleDateFormat, in UTC"),
  expression: z.string().optional().describe('For virtual: what it is computed from'),
  tokenize: z.boolean().optional().describe('False makes a text one term'),
  omitNorms: flag(false).describe("Whether scores ignore the text's length"),
  indexOptions: z
    .enum(['docs', 'docsFreqs', 'docsFreqsPositions', 'docsFreqsPositionsOffsets'])
    .optional()
    .describe('Without positions, phrases cannot be searched for'),
  termVectors: z.string().optional().describe(NO_EFFECT),
  postingsFormat: z.string().optional().describe(NO_EFFECT),
  docValuesFormat: z.string().optional().describe(NO_EFFECT),
  facetIndexFieldName: z.string().optional().describe(NO_EFFECT),
});

type Definition = z.output<typeof fieldDefinition>;

const ANALYZER_KEYS = ['analyzer', 'indexAnalyzer', 'searchAnalyzer'] as const;
const COLUMN_TYPES = {
  boolean: 'boolean',
  int: 'long',
  long: 'long',
  float: 'double',
  double: 'double',
  datetime: 'date',
  latlon: 'geo',
} as const;

export interface DefinedField {
  /** A virtual field's expression is still as it was written. */
  readonly field: Field;
  readonly engineFields: readonly (readonly [key: string, FieldDefinition])[];
}

export function defineField(name: string, given: unknown, path: string): DefinedField {
  const definition = read(fieldDefinition, given, path);
  const { type, highlight, sort, group, storeDocValues, facet, dateTimeFormat, expression } = definition;
  const key = keyOf(name);
  const field: Field = {
    name,
    type,
    key,
    valuesKey: key,
    isSearchable: type === 'boolean' || (definition.search ?? isString(definition)),
    isStored: definition.store ?? highlight,
    isSortable: sort || group || type === 'virtual' || (storeDocValues && type !== 'text'),
    isGrouped: group,
    isHighlighted: highlight,
    isMultiValued: definition.multiValued,
    facet: facet === 'sortedSetDocValues' ? 'flat' : facet,
    dateTimeFormat,
    expression,
  };
  if (type === 'virtual') {
    read(object({ type: z.string(), expression: z.string() }), given, path);
    return { field, engineFields: [] };
  }
  check(field, definition, path);
  if (type === 'text' && field.isSearchable && definition.tokenize !== false) return analysed(field, definition, path);
  if (!field.isSearchable && !field.isSortable && facet === 'no')
    return { field, engineFields: [[key, { type: 'stored' }]] };
  const engineField: FieldDefinition =
    type === 'text' || type === 'atom' || facet === 'hierarchy'
      ? { type: 'keyword', similarity: similarityOf(definition) }
      : { type: COLUMN_TYPES[type] };
  return { field, engineFields: [[key, { ...engineField, stored: field.isStored }]] };
}

function check(field: Field, definition: Definition, path: string): void {
  const { type, facet, isSearchable, isStored, isHighlighted, dateTimeFormat } = field;
  const { sort, group, storeDocValues, multiValued, expression } = definition;
  const analyzerKey = ANALYZER_KEYS.find((key) => definition[key] !== undefined);
  const isAnalysed = type === 'text' && isSearchable;
  const faults: readonly (readonly [isWrong: boolean, key: string | undefined, reason: string])[] = [
    [sort && type === 'text', 'sort', 'cannot sort text fields; use atom instead'],
    [isHighlighted && !isString(field), 'highlight', 'only type=text or type=atom fields can have highlight=true'],
    [isHighlighted && !isStored, 'store', 'store=false is not allowed when highlight=true'],
    [isHighlighted && !isSearchable, 'search', 'search must be true when highlight is true'],
    [!isAnalysed && analyzerKey !== undefined, analyzerKey, 'only a searchable text field takes an analyzer'],
    [group && multiValued, 'multiValued', 'field cannot be multiValued when group is true'],
    [group && type === 'datetime', 'group', 'cannot group on datetime fields'],
    [
      facet === 'hierarchy' && (isSearchable || isStored),
      'facet',
      'facet=hierarchy fields cannot have search, store or highlight',
    ],
    [facet === 'numericRange' && !isNumber(field), 'facet', 'numericRange facets only apply to numeric types'],
    [facet === 'numericRange' && !isSearchable, 'search', 'facet=numericRange fields must have search=true'],
    [facet !== 'no' && type === 'latlon', 'facet', 'latlon fields cannot be faceted'],
    [isStored && type === 'latlon', 'store', 'latlon fields cannot be stored'],
    [
      type === 'datetime' && dateTimeFormat === undefined,
      'dateTimeFormat',
      'required parameter "dateTimeFormat" is missing',
    ],
    [type !== 'datetime' && dateTimeFormat !== undefined, 'dateTimeFormat', 'only a datetime field takes a format'],
    [expression !== undefined, 'expression', 'only a virtual field takes an expression'],
    [
      !isSearchable && !isStored && !sort && !group && !storeDocValues && facet === 'no',
      undefined,
      'field does nothing: it is not searched, stored, sorted, grouped, highlighted or faceted',
    ],
  ];
  const fault = faults.find(([isWrong]) => isWrong);
  if (fault) throw refusal(fault[1] === undefined ? path : `${path} > ${fault[1]}`, fault[2]);
  try {
    if (dateTimeFormat !== undefined) dateFormat(dateTimeFormat);
  } catch (error) {
    throw refusal(`${path} > dateTimeFormat`, `could not parse pattern: ${(error as Error).message}`);
  }
}

function similarityOf({ similarity: given }: Definition): SimilarityDefinition | undefined {
  return (
    given && (given.class === 'DefaultSimilarity' ? { type: 'classic' } : { type: 'bm25', k1: given.k1, b: given.b })
  );
}

function analysed(field: Field, definition: Definition, path: string): DefinedField {
  const [both, index, search] = ANALYZER_KEYS.map((key) =>
    definition[key] === undefined ? undefined : readAnalyzer(definition[key], `${path} > ${key}`),
  );
  if (both && (index ?? search))
    throw refusal(`${path} > analyzer`, 'cannot be given with indexAnalyzer or searchAnalyzer');
  const { chain = 'standard', positionGap = 0, collation } = both ?? index ?? {};
  const text: FieldDefinition = {
    type: 'text',
    analyzer: chain,
    searchAnalyzer: (index ?? search) ? (search?.chain ?? 'standard') : undefined,
    positionGap,
    positions: definition.indexOptions?.includes('Positions') ?? true,
    norms: !definition.omitNorms,
    stored: field.isStored,
    similarity: similarityOf(definition),
  };
  if (field.facet === 'no' && !field.isGrouped)
    return { field: { ...field, collation }, engineFields: [[field.key, text]] };
  const valuesKey = `${field.name}$values`;
  return {
    field: { ...field, collation, valuesKey },
    engineFields: [
      [field.key, text],
      [valuesKey, { type: 'keyword', stored: false }],
    ],
  };
}
