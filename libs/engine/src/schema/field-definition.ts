import { DEFAULT_ANALYZER, normalizeAnalyzer, UNICODE_ANALYZER } from '../analysis/analyzers.js';
import { POSITION_GAP } from '../analysis/analyzer.js';
import type { AnalyzerDefinition } from '../analysis/chain/definition.js';
import { EngineError } from '../errors.js';
import { DATE_RESOLUTIONS } from './date-resolution.js';
import { ID_FIELD, type FieldDefinition, type FieldType, type SimilarityDefinition } from './field.js';
import { isJsonObject, showValue } from './json-text.js';

const FIELD_TYPES: readonly FieldType[] = ['text', 'keyword', 'long', 'double', 'date', 'boolean', 'geo', 'stored'];
const MAX_POSITION_GAP = 10_000;

/** The types that take each option. A definition that has been normalized has them in this order. */
const OPTIONS: Readonly<Record<keyof FieldDefinition, readonly FieldType[]>> = {
  type: FIELD_TYPES,
  analyzer: ['text'],
  searchAnalyzer: ['text'],
  languageField: ['text'],
  positionGap: ['text'],
  positions: ['text'],
  norms: ['text'],
  binary: ['keyword', 'stored'],
  resolution: ['date'],
  stored: FIELD_TYPES.filter((type) => type !== 'stored'),
  lazy: FIELD_TYPES,
  similarity: ['text', 'keyword'],
};
const OPTION_NAMES = Object.keys(OPTIONS) as (keyof FieldDefinition)[];

/** An option with this value is left out. */
const DEFAULTS: Partial<FieldDefinition> = {
  positionGap: POSITION_GAP,
  positions: true,
  norms: true,
  binary: false,
  resolution: 'millisecond',
  stored: true,
  lazy: false,
};

export const invalidSchema = (message: string): EngineError => new EngineError('invalid-schema', message);

export function checkKeys(value: unknown, what: string, known: readonly string[]): void {
  if (!isJsonObject(value)) throw invalidSchema(`${what} must be an object, not ${showValue(value)}.`);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw invalidSchema(`${what} has the unknown key ${showValue(unknown)}. Its keys are ${known.join(', ')}.`);
  }
}

/** Checks a definition, and gives a copy in a form in which equal definitions are the same JSON. */
export function normalizeField(name: string, given: FieldDefinition): FieldDefinition {
  const subject = `The field ${showValue(name)}`;
  checkKeys(given, subject, OPTION_NAMES);
  const { type, similarity } = given;
  if (!FIELD_TYPES.includes(type)) {
    throw invalidSchema(`${subject} has the unknown type ${showValue(type)}. The types are ${FIELD_TYPES.join(', ')}.`);
  }
  const field = {
    ...given,
    ...(type === 'text' && normalizeAnalysis(subject, given)),
    ...(similarity !== undefined && { similarity: normalizeSimilarity(subject, similarity) }),
  };
  const options = OPTION_NAMES.filter((key) => field[key] !== undefined && field[key] !== DEFAULTS[key]);
  for (const key of options) {
    if (!OPTIONS[key].includes(type)) {
      throw invalidSchema(`${subject} is ${type}, and only ${OPTIONS[key].join(' or ')} takes "${key}".`);
    }
    if (typeof DEFAULTS[key] === 'boolean' && typeof field[key] !== 'boolean') {
      throw invalidSchema(`${subject} has a "${key}" that is neither true nor false.`);
    }
  }
  if (name === ID_FIELD && (type !== 'keyword' || field.lazy || field.binary || field.stored === false)) {
    throw invalidSchema(`${subject} is always a plain keyword field.`);
  }
  checkValues(subject, field);
  return { type, ...Object.fromEntries(options.map((key) => [key, field[key]])) };
}

function checkValues(subject: string, { positionGap = 0, resolution = 'day', lazy, stored }: FieldDefinition): void {
  if (!Number.isInteger(positionGap) || positionGap < 0 || positionGap > MAX_POSITION_GAP) {
    throw invalidSchema(`${subject}'s "positionGap" must be a whole number from 0 to ${MAX_POSITION_GAP}.`);
  }
  if (!DATE_RESOLUTIONS.includes(resolution)) {
    throw invalidSchema(`${subject}'s "resolution" must be one of ${DATE_RESOLUTIONS.join(', ')}.`);
  }
  if (lazy && stored === false) throw invalidSchema(`${subject} is not stored, so it cannot be lazy.`);
}

function normalizeAnalysis(subject: string, field: FieldDefinition): Partial<FieldDefinition> {
  const { languageField, searchAnalyzer } = field;
  const { analyzer = languageField === undefined ? DEFAULT_ANALYZER : UNICODE_ANALYZER } = field;
  if (languageField !== undefined && (analyzer !== UNICODE_ANALYZER || searchAnalyzer !== undefined)) {
    throw invalidSchema(`${subject} has a "languageField", which takes the place of an analyzer.`);
  }
  function normalize(definition: AnalyzerDefinition): AnalyzerDefinition {
    try {
      return normalizeAnalyzer(definition);
    } catch (error) {
      throw invalidSchema(`${subject} cannot be analysed. ${(error as Error).message}`);
    }
  }
  return {
    analyzer: normalize(analyzer),
    ...(searchAnalyzer !== undefined && { searchAnalyzer: normalize(searchAnalyzer) }),
  };
}

function normalizeSimilarity(subject: string, similarity: SimilarityDefinition): SimilarityDefinition {
  checkKeys(similarity, `${subject}'s similarity`, similarity?.type === 'classic' ? ['type'] : ['type', 'k1', 'b']);
  if (similarity.type === 'classic') return { type: 'classic' };
  const { k1 = 1.2, b = 0.75 } = similarity;
  const refuse = (problem: string): EngineError => invalidSchema(`${subject}'s ${problem}.`);
  if (similarity.type !== 'bm25') throw refuse('similarity must have the type "bm25" or "classic"');
  if (!(typeof k1 === 'number' && k1 >= 0 && k1 <= 1e6)) throw refuse('k1 must be from 0 to a million');
  if (!(typeof b === 'number' && b >= 0 && b <= 1)) throw refuse('b must be from 0 to 1');
  return { type: 'bm25', k1, b };
}

function describe({ type, analyzer, lazy }: FieldDefinition): string {
  const analysis = analyzer === undefined ? '' : ` (${typeof analyzer === 'string' ? analyzer : 'a chain'})`;
  return `${lazy ? 'lazy ' : ''}${type}${analysis}`;
}

/** For two normalized definitions. */
export function checkUnchanged(name: string, existing: FieldDefinition, field: FieldDefinition): void {
  const changed = OPTION_NAMES.find((key) => JSON.stringify(existing[key]) !== JSON.stringify(field[key]));
  if (changed === undefined) return;
  const [before, after] = [existing, field].map(describe);
  const problem = before === after ? `its "${changed}" cannot change` : `cannot become ${after}`;
  throw invalidSchema(`The field ${showValue(name)} is ${before} and ${problem}.`);
}
