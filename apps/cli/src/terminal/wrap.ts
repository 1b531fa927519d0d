import { stripVTControlCharacters } from 'node:util';

/**
 * Breaks a text, which may be coloured, between words. A wide character counts as one column, since the tables that
 * know better are slow to load. The terminal itself breaks a line that is still too long.
 */
export function wrapped(text: string, columns: number): string[] {
  const lines: string[][] = [];
  let room = 0;
  for (const word of text.split(' ')) {
    const { length } = stripVTControlCharacters(word);
    if (lines.length === 0 || length > room) {
      lines.push([]);
      room = columns;
    }
    lines.at(-1)?.push(word);
    room -= length + 1;
  }
  return lines.map((words) => words.join(' '));
}
