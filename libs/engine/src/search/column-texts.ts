import { kernels } from '../kernels/kernels.js';
import type { Segment } from '../segment/segment.js';

/**
 * Gives a function that lists a doc's distinct values of a keyword, long or date field, as text.
 * It is valid until the workspace starts another leaf.
 */
export function columnTexts(segment: Segment, field: string): (doc: number) => string[] {
  const { entry, dictionary } = segment.field(field) ?? {};
  if (!entry?.column) return () => [];
  const column = segment.cache.pinSection(entry.column);
  const terms = new Map<number, string>();
  const textOf = (value: bigint): string => {
    if (!dictionary) return String(value);
    const ordinal = Number(value);
    const term = terms.get(ordinal) ?? dictionary.termAt(ordinal);
    terms.set(ordinal, term);
    return term;
  };
  return (doc) => {
    const texts: string[] = [];
    const count = kernels.columnValueCount(column, doc);
    for (let nth = 0; nth < count; nth++) {
      const text = textOf(kernels.columnValue(column, doc, nth));
      if (text !== texts.at(-1)) texts.push(text);
    }
    return texts;
  };
}
