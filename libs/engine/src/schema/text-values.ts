import { POSITION_GAP, type Token } from '../analysis/analyzer.js';
import { analyzerOf, DEFAULT_ANALYZER } from '../analysis/analyzers.js';
import { MAX_TOKENS } from '../analysis/chain/parts.js';
import { fieldTokens } from '../analysis/field-tokens.js';
import { languageOf } from '../analysis/languages/languages.js';
import { stemsField } from '../analysis/languages/stems-field.js';
import { isTooLongForTerm, MAX_TERM_BYTES } from './field-values.js';
import type { FieldDefinition } from './field.js';
import { invalidDocument, showValue } from './json-text.js';
import type { PreparedText } from './prepared-document.js';

/** Positions are 32-bit integers, and a text has fewer words than this. */
const MAX_POSITION = 2 ** 30;

/** A chain can refuse a text, so it runs here, where that rejects only the one document. */
function analyse(field: FieldDefinition, values: readonly string[]): Token[] {
  const tokens: Token[] = [];
  const termsHere = new Set<string>();
  for (const token of fieldTokens(analyzerOf(field), values, field.positionGap ?? POSITION_GAP)) {
    const previous = tokens.at(-1);
    if (previous?.position !== token.position) termsHere.clear();
    else if (termsHere.add(previous.term).has(token.term)) continue;
    if (isTooLongForTerm(token.term))
      throw new RangeError(`A token is longer than the limit of ${MAX_TERM_BYTES} bytes.`);
    if (token.position > MAX_POSITION) throw new RangeError(`A token is past the last position, ${MAX_POSITION}.`);
    if (tokens.push(token) > MAX_TOKENS) throw new RangeError(`It has more tokens than the limit of ${MAX_TOKENS}.`);
  }
  return tokens;
}

function settingsOf({ positionGap, positions, norms }: FieldDefinition): Partial<PreparedText> {
  return {
    ...(positionGap !== undefined && { positionGap }),
    ...(positions === false && { positions }),
    ...(norms === false && { norms }),
  };
}

export function prepareText(name: string, field: FieldDefinition, values: readonly string[]): PreparedText {
  const { analyzer = DEFAULT_ANALYZER, positionGap = POSITION_GAP } = field;
  if (values.length * positionGap > MAX_POSITION) {
    throw invalidDocument(
      `The field ${showValue(name)} has too many values to keep them ${positionGap} positions apart.`,
    );
  }
  const text: PreparedText = { name, type: 'text', analyzer, values, ...settingsOf(field) };
  // Phrases search the stems, so the unstemmed words need no positions.
  if (field.languageField) return { ...text, positions: false };
  if (analyzerOf(field).words) return text;
  try {
    return { ...text, tokens: analyse(field, values) };
  } catch (error) {
    throw invalidDocument(`The field ${showValue(name)} cannot be analysed. ${(error as Error).message}`, error);
  }
}

/** The second form in which a field with a `languageField` is indexed. */
export function prepareStems(
  { name, analyzer, values }: PreparedText,
  field: FieldDefinition,
  tag: string,
): PreparedText {
  return { name: stemsField(name, languageOf(tag)), type: 'text', analyzer, values, ...settingsOf(field) };
}
