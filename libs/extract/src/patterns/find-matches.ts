import { RE2JS } from 're2js';
import type { SourceFile } from '../extraction.js';
import { readStart } from '../source-file.js';
import { declaredCharset } from '../text/declared-charset.js';
import { decoderOf } from '../text/decode.js';
import { byteOffsets } from './byte-offsets.js';
import { type Matches, MAX_MATCHES, type Pattern, type PatternMatch } from './pattern.js';

/** The same few patterns come with every file. */
const compiled = new Map<string, RE2JS>();

/** Those with a key, each with its place in `text` for an offset. */
function* matchesIn(text: string, { pattern: source, key }: Pattern, pattern: number): Generator<PatternMatch> {
  const expression = compiled.get(source) ?? RE2JS.compile(source);
  compiled.set(source, expression);
  const matcher = expression.matcher(text);
  while (matcher.find()) {
    const groups = Array.from({ length: expression.groupCount() + 1 }, (_, group) => matcher.group(group) ?? '');
    const [match = '', ...captures] = groups;
    if (groups[key]) yield { pattern, key: groups[key], offset: matcher.start(), match, captures };
  }
}

/** Runs the patterns over a text file as it is written, markup included. A file that is not text has no matches. */
export async function findMatches(file: SourceFile, patterns: readonly Pattern[]): Promise<Matches> {
  const { bytes } = readStart(file, Infinity);
  const decode = await decoderOf(bytes, declaredCharset(bytes));
  const matches: PatternMatch[] = [];
  if (!decode) return { ok: true, matches, truncated: false };
  const text = decode(bytes);
  let truncated = false;
  for (const [place, pattern] of patterns.entries()) {
    const found: PatternMatch[] = [];
    for (const match of matchesIn(text, pattern, place)) {
      truncated = matches.length + found.length === MAX_MATCHES;
      if (truncated) break;
      found.push(match);
    }
    const offsets = byteOffsets(
      bytes,
      text,
      decode,
      found.map(({ offset }) => offset),
    );
    found.forEach((match, at) => matches.push({ ...match, offset: offsets[at] ?? 0 }));
  }
  return { ok: true, matches, truncated };
}
