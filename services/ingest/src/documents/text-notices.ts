import type { AdmittedDocument } from '@skerry/engine/internal';
import { shown } from '../csv/cells.js';
import { readDate } from '../csv/dates.js';
import { isCode, readNumber } from '../csv/numbers.js';

function remedyFor(value: string): string | undefined {
  if (readDate(value, 'dmy') ?? readDate(value, 'mdy')) return 'For a date field, write dates as 2024-01-31.';
  if (readNumber(value, 'point') && !isCode(value)) return 'For a number field, write numbers without quotation marks.';
  return undefined;
}

/** A JSON string makes a text field, which is a surprise if it was meant as a number or a date. */
export function textNotices({ newFields = {}, prepared }: AdmittedDocument): string[] {
  return prepared.fields.flatMap((field) => {
    const value = field.type === 'text' && Object.hasOwn(newFields, field.name) ? (field.values[0] ?? '') : '';
    const remedy = remedyFor(value);
    return remedy ? `The new field ${shown(field.name)} is text, because of ${shown(value)}. ${remedy}` : [];
  });
}
