import type { Schema } from '../schema/schema.js';

/** One word, phrase or bracket of what a person typed. */
export interface Piece {
  readonly kind: 'word' | 'phrase' | '(' | ')' | 'AND' | 'OR' | 'NOT';
  readonly text: string;
  readonly sign?: '+' | '-';
  /** A field of the schema that was named before a colon. */
  readonly field?: string;
  /** For a phrase. */
  readonly slop?: number;
  /** Whether nothing follows it, not even a space. */
  readonly isLast?: boolean;
}

const OPERATORS = new Map<string, Piece['kind']>([
  ['AND', 'AND'],
  ['&&', 'AND'],
  ['OR', 'OR'],
  ['||', 'OR'],
  ['|', 'OR'],
  ['NOT', 'NOT'],
]);

const SPACE = /\s*/y;
/** Not in `--force`, and not before a digit, where it is the number's own. */
const SIGN = /[+-](?=[^\s\d+-])/y;
const NAME = /([^\s:"(]{1,256}):(?=\S)/y;
const PHRASE = /["“”„«»]([^"“”„«»]*)["“”«»](?:~(\d{1,6}))?/y;
const OPENING = /\(/y;
/** A comma between letters ends a word, as in "cats,dogs". */
const WORD = /\S+?(?:(?<=\p{L})[,;](?=\p{L})|(?=\s|$))/uy;

/** Every character is either syntax or part of a word, so nothing can fail. */
export function readPieces(text: string, schema: Schema): Piece[] {
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const takeField = (): string | undefined => {
    const start = at;
    const name = take(NAME)?.[1];
    const type = name === undefined ? undefined : schema.field(name)?.type;
    if (type && type !== 'stored' && !text.startsWith('//', at)) return name;
    at = start;
    return undefined;
  };

  const pieces: Piece[] = [];
  for (take(SPACE); at < text.length; take(SPACE)) {
    const sign = take(SIGN)?.[0] as Piece['sign'];
    const field = takeField();
    const phrase = take(PHRASE);
    if (phrase) {
      pieces.push({ kind: 'phrase', text: phrase[1], sign, field, slop: Number(phrase[2] ?? 0) });
    } else if (take(OPENING)) {
      pieces.push({ kind: '(', text: '', sign, field });
    } else {
      const typed = take(field === undefined ? WORD : /\S+/y)![0].replace(/(?<=\p{L})[,;]$/u, '');
      const end = endBeforeClosers(typed);
      const word = typed.slice(0, end);
      const kind = (sign === undefined && field === undefined && OPERATORS.get(word)) || 'word';
      if (end > 0) pieces.push({ kind, text: word, sign, field, isLast: at === text.length && end === typed.length });
      for (const rest of typed.slice(end)) if (rest === ')') pieces.push({ kind: ')', text: '' });
    }
  }
  return pieces;
}

/** Where the closing brackets at a word's end start. One that the word itself opened, as in `f(x)`, stays. */
function endBeforeClosers(word: string): number {
  let start = word.length;
  while (start > 0 && ').,;!?'.includes(word[start - 1])) start--;
  let open = 0;
  for (let at = 0; at < word.length; at++) {
    if (word[at] === '(') open++;
    else if (word[at] === ')' && open > 0) open--;
    else if (word[at] === ')' && at >= start) return at;
  }
  return word.length;
}
