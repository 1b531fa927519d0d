import { isJsonObject } from '../../schema/json-text.js';
import type { CharFilterDefinition } from './definition.js';
import { EditedText } from './edited-text.js';
import { stripHtml } from './html-filter.js';
import { optional, partType, TEXT, type Option, type PartType } from './parts.js';
import { checkGroup, compilePattern, PATTERN } from './pattern.js';

export interface CharFilter {
  readonly apply: (text: string) => EditedText;
  /** Whether it also applies to the terms of prefix, wildcard, fuzzy and range queries. */
  readonly normalizes: boolean;
}

const MAX_MAPPED_LENGTH = 255;

const MAPPINGS: Option<Readonly<Record<string, string>>> = {
  expected: `an object that maps texts of 1 to ${MAX_MAPPED_LENGTH} characters to strings`,
  test: (value) =>
    isJsonObject(value) &&
    Object.entries(value).every(
      ([from, to]) => from !== '' && from.length <= MAX_MAPPED_LENGTH && typeof to === 'string',
    ),
};

/** The longest match wins, and a replacement is not looked at again. */
function mapping({ mappings }: { mappings: Readonly<Record<string, string>> }): CharFilter {
  const replacements = new Map(Object.entries(mappings));
  const lengthsByFirst = new Map<number, number[]>();
  for (const from of [...replacements.keys()].sort((a, b) => b.length - a.length)) {
    const lengths = lengthsByFirst.get(from.charCodeAt(0)) ?? [];
    if (lengths.at(-1) !== from.length) lengthsByFirst.set(from.charCodeAt(0), [...lengths, from.length]);
  }
  function apply(text: string): EditedText {
    const edited = new EditedText(text);
    for (let at = 0; at < text.length; at++) {
      const length = lengthsByFirst
        .get(text.charCodeAt(at))
        ?.find((size) => at + size <= text.length && replacements.has(text.slice(at, at + size)));
      if (length === undefined) continue;
      edited.replace(at, at + length, replacements.get(text.slice(at, at + length))!);
      at += length - 1;
    }
    return edited;
  }
  return { apply, normalizes: true };
}

/** In the replacement, `$1` is a group and a backslash makes the next character literal. */
function patternReplace({ pattern, replacement }: { pattern: string; replacement: string }): CharFilter {
  const compiled = compilePattern(pattern);
  const pieces = Array.from(replacement.matchAll(/\$(\d)|\\(.)|./gs), ([piece, group, escaped]) =>
    group === undefined ? (escaped ?? piece) : Number(group),
  );
  for (const piece of pieces) if (typeof piece === 'number') checkGroup(compiled, piece);
  function apply(text: string): EditedText {
    const edited = new EditedText(text);
    for (const match = compiled.matcher(text); match.find();) {
      const filled = pieces.map((piece) => (typeof piece === 'number' ? (match.group(piece) ?? '') : piece)).join('');
      const [start, end] = [match.start(), match.end()];
      // What the replacement leaves as it was at either end keeps its own offsets.
      let [before, after] = [0, 0];
      const shorter = Math.min(filled.length, end - start);
      while (before < shorter && filled[before] === text[start + before]) before++;
      while (before + after < shorter && filled[filled.length - 1 - after] === text[end - 1 - after]) after++;
      edited.replace(start + before, end - after, filled.slice(before, filled.length - after));
    }
    return edited;
  }
  return { apply, normalizes: true };
}

export const CHAR_FILTERS: Readonly<Record<CharFilterDefinition['type'], PartType<CharFilter>>> = {
  mapping: partType({ mappings: MAPPINGS }, mapping),
  html: partType({}, () => ({ apply: stripHtml, normalizes: false })),
  patternReplace: partType({ pattern: PATTERN, replacement: optional(TEXT, '') }, patternReplace),
};
