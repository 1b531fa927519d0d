import { exactJson, parseJson, type Passage, type SearchHit } from '@skerry/api';
import { markUp } from '../../markup.js';
import { javaFloat } from '../../java-float.js';
import type { Search } from './parameters.js';
import { FRAGMENT_LENGTH } from './translate.js';

export interface Result {
  /** Every stored field, and none without a value. */
  readonly fields: readonly (readonly [name: string, values: readonly string[]])[];
  readonly score: number;
  readonly passages?: SearchHit['passages'];
}

const TAGS = ['<B>', '</B>'] as const;

/** An index that was filled in another way may hold any JSON. */
export function valuesOf(member: unknown): string[] {
  if (Array.isArray(member)) return member.flatMap(valuesOf);
  if (member === null || member === undefined) return [];
  return [typeof member === 'string' ? member : exactJson(member)];
}

export function resultOf({ document, score = 0, passages }: SearchHit<string>): Result {
  const fields = Object.entries(parseJson(document, 'A stored document') as object)
    .map(([name, member]) => [name, valuesOf(member)] as const)
    .filter(([name, values]) => name !== 'score' && values.length > 0);
  return { fields, score, passages };
}

export const countResult = (count: number): Result => ({ fields: [['count', [String(count)]]], score: 1 });

/** Each value's best fragment with its matches in tags, or all of it if it has none. Passages come best first. */
function highlight(values: readonly string[], passages: readonly Passage[], raw: boolean): string[] {
  const best = new Map(passages.toReversed().map((passage) => [passage.value, passage]));
  return values.map((value, index) => {
    const passage = best.get(index);
    const { start, end } = passage && value.length > FRAGMENT_LENGTH ? passage : { start: 0, end: value.length };
    const marks = (passage?.marks ?? []).map((mark) => ({ start: mark.start - start, end: mark.end - start }));
    return markUp(value.slice(start, end), marks, () => TAGS, { raw });
  });
}

export function resultsJson(results: readonly Result[], { format, fields: searched }: Search, raw: boolean): string {
  const marked = new Set(searched.filter((field) => field.highlight && format !== 'JSON_RAW').map(({ name }) => name));
  const docs = results.map(({ fields, score, passages = {} }) => {
    const members = fields.map(([name, values]): [string, readonly unknown[]] => {
      const found = Object.hasOwn(passages, name) ? passages[name]! : [];
      const highlights = marked.has(name) ? highlight(values, found, raw) : undefined;
      if (format !== 'JSON_FULL') return [name, highlights ?? values];
      return [name, values.map((value, index) => ({ value, highlight: highlights?.[index] }))];
    });
    return Object.fromEntries([...members, ['score', [javaFloat(score)]]]);
  });
  return JSON.stringify({ docs });
}
