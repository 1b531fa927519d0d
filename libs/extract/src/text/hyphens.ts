/** What PDFium puts for a hyphen that ends a line, in place of both. */
const MARKED_BREAK = /(?<![\p{L}\p{M}])([\p{L}\p{M}]+)\ufffe\s*([\p{L}\p{M}]+)/gu;
/** Looks behind from the hyphen, so that the search does not stop at every letter. */
const TYPED_BREAK = /[-\u2010](?:\r\n?|\n)(?<=([\p{L}\p{M}]{2,})[-\u2010]\s+)[ \t]*(\p{Ll}[\p{Ll}\p{M}]+)/gu;
const WORD = /[\p{L}\p{M}]+/gu;
const COMPOUND = /(?<![\p{L}\p{M}])(?=([\p{L}\p{M}]+-[\p{L}\p{M}]+))/gu;

/** A shorter piece is far more often a syllable than one word of a compound. */
const SHORTEST_WORD = 3;

/**
 * A hyphen at the end of a line may split a word ("signifi-cant") or join two ("well-known"). The rest of the text
 * decides where it can. Otherwise the pieces are joined, and the other reading follows the text, so both are found.
 */
export function resolveMarkedHyphens(text: string): string {
  if (!text.includes('\ufffe')) return text;
  const lowerCase = text.toLowerCase();
  const words = new Set(lowerCase.match(WORD));
  const compounds = new Set(Array.from(lowerCase.matchAll(COMPOUND), (match) => match[1]));
  const otherReadings = new Set<string>();

  const resolved = text.replace(MARKED_BREAK, (_, before: string, after: string) => {
    const [joined, compound] = [before + after, `${before}-${after}`];
    if (words.has(joined.toLowerCase())) return joined;
    if (compounds.has(compound.toLowerCase()) || /^\p{Lu}\p{Ll}/u.test(after)) return compound;
    if (Math.min(before.length, after.length) >= SHORTEST_WORD) otherReadings.add(compound);
    return joined;
  });
  return followedBy(resolved.replaceAll('\ufffe', '-'), otherReadings);
}

/** Plain text stays as it was typed. Words that it holds only in two pieces follow it, whole. */
export function addBrokenWords(text: string): string {
  const broken = new Set<string>();
  for (const [, before = '', after = ''] of text.matchAll(TYPED_BREAK)) broken.add(before + after);
  for (const [word] of text.matchAll(WORD)) {
    if (broken.size === 0) break;
    broken.delete(word);
  }
  return followedBy(text, broken);
}

function followedBy(text: string, words: Set<string>): string {
  return words.size === 0 ? text : `${text}\n\n${[...words].join('\n')}`;
}
