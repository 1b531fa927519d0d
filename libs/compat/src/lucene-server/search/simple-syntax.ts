// The syntax of Lucene's SimpleQueryParser, as query objects. It has no precedence, and nothing in it is an error.
import { escapeQueryText, type Operator, type QueryObject } from '@skerry/engine';

export const SIMPLE_OPERATORS = ['AND', 'OR', 'NOT', 'PREFIX', 'PHRASE', 'PRECEDENCE', 'ESCAPE', 'WHITESPACE'] as const;

type SimpleOperator = (typeof SIMPLE_OPERATORS)[number];

export interface SimpleOptions {
  /** The engine's names. */
  readonly fields: readonly { readonly key: string; readonly boost: number }[];
  readonly operators: readonly SimpleOperator[];
  readonly operator: Operator;
  /** Brackets deeper than this count for nothing. */
  readonly maxDepth: number;
}

const MEANINGS = new Map<string, SimpleOperator>([
  ['+', 'AND'],
  ['|', 'OR'],
  ['-', 'NOT'],
  ['*', 'PREFIX'],
  ['"', 'PHRASE'],
  ['(', 'PRECEDENCE'],
  [')', 'PRECEDENCE'],
  ['\\', 'ESCAPE'],
  ...[...' \t\n\r'].map((space) => [space, 'WHITESPACE'] as const),
]);
const WITHIN_A_WORD: readonly (SimpleOperator | undefined)[] = [undefined, 'NOT', 'PREFIX'];

interface Sign {
  readonly character: string;
  /** Absent if it is escaped, or its operator is off. */
  readonly meaning?: SimpleOperator;
}

function signsOf(text: string, operators: readonly SimpleOperator[]): Sign[] {
  const pattern = operators.includes('ESCAPE') ? /\\(.)|[^\\]/gs : /./gs;
  return Array.from(text.matchAll(pattern), ([character, escaped]) => {
    const meaning = MEANINGS.get(character);
    return meaning && operators.includes(meaning) ? { character, meaning } : { character: escaped ?? character };
  });
}

/** For each opening bracket that is closed, where. */
function closingsOf(signs: readonly Sign[]): Map<number, number> {
  const closings = new Map<number, number>();
  const open: number[] = [];
  signs.forEach(({ character, meaning }, at) => {
    if (meaning !== 'PRECEDENCE') return;
    if (character === '(') open.push(at);
    else if (open.length > 0) closings.set(open.pop()!, at);
  });
  return closings;
}

export function simpleQuery(text: string, { fields, operators, operator, maxDepth }: SimpleOptions): QueryObject {
  if (text.trim() === '*') return { type: 'all' };
  const signs = signsOf(text, operators);
  const closings = closingsOf(signs);
  const textOf = (from: number, to: number) =>
    signs
      .slice(from, to)
      .map(({ character }) => character)
      .join('');
  function find(from: number, end: number, isWanted: (meaning?: SimpleOperator) => boolean): number {
    let at = from;
    while (at < end && !isWanted(signs[at]!.meaning)) at++;
    return at;
  }
  function inFields(make: (field: string) => Exclude<QueryObject, string>): QueryObject {
    const should = fields.map(({ key, boost }) => ({ ...make(key), boost }));
    return should.length === 1 ? should[0]! : { type: 'boolean', should };
  }
  function word(from: number, to: number): QueryObject {
    if (to - from === 1 || signs[to - 1]!.meaning !== 'PREFIX') {
      return inFields((field) => ({ type: 'match', field, text: textOf(from, to), operator }));
    }
    const prefix = `${escapeQueryText(textOf(from, to - 1))}*`;
    return inFields((field) => ({ type: 'queryString', text: prefix, defaultFields: [field] }));
  }

  function parse(start: number, end: number, depth: number): QueryObject | undefined {
    let clauses: QueryObject[] = [];
    let joinedBy: Operator | undefined;
    let next: Operator | undefined;
    let isNegated = false;
    const joined = (): QueryObject | undefined =>
      clauses.length < 2 ? clauses[0] : { type: 'boolean', [joinedBy === 'and' ? 'must' : 'should']: clauses };
    function add(query: QueryObject | undefined): void {
      if (query !== undefined) {
        if (clauses.length > 1 && joinedBy !== (next ?? operator)) clauses = [joined()!];
        clauses.push(isNegated ? { type: 'boolean', should: [{ type: 'all' }], mustNot: [query] } : query);
        joinedBy = next ?? operator;
      }
      next = undefined;
    }

    for (let at = start; at < end; at++) {
      const { meaning } = signs[at]!;
      if (meaning === 'NOT') {
        isNegated = !isNegated;
        continue;
      }
      if (meaning === 'AND' || meaning === 'OR') {
        if (clauses.length > 0) next ??= meaning === 'AND' ? 'and' : 'or';
      } else if (meaning === 'PRECEDENCE') {
        const closing = closings.get(at) ?? end;
        if (closing < end && depth < maxDepth) {
          add(parse(at + 1, closing, depth + 1));
          at = closing;
        }
      } else if (meaning === 'PHRASE') {
        const closing = find(at + 1, end, (found) => found === 'PHRASE');
        if (closing < end) {
          const phrase = textOf(at + 1, closing);
          at = closing;
          add(phrase === '' ? undefined : inFields((field) => ({ type: 'matchPhrase', field, text: phrase })));
        }
      } else if (meaning !== 'WHITESPACE') {
        const wordEnd = find(at, end, (found) => !WITHIN_A_WORD.includes(found));
        add(word(at, wordEnd));
        at = wordEnd - 1;
      }
      isNegated = false;
    }
    return joined();
  }
  return parse(0, signs.length, 0) ?? { type: 'none' };
}
