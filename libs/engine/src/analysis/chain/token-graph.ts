// Tokens are the edges of a graph whose nodes are positions. Each path through it is one reading of the text.
import { positionAfter, type Token } from '../analyzer.js';
import type { Purpose } from './filter.js';
import { addToken } from './parts.js';

/** Puts a small graph in the place of one token, or of several in a row that have no alternatives. */
export interface Replacement {
  readonly count: number;
  /** Their positions run from 0 to `width`. */
  readonly tokens: readonly Token[];
  readonly width: number;
}

export function placed(token: Token, from: number, to: number): Token {
  const moved = { ...token, position: from };
  if (to - from > 1) moved.positionLength = to - from;
  else if (moved.positionLength) delete moved.positionLength;
  return moved;
}

/** Asks for a replacement at each token in turn, and moves the later positions to make room for those it gets. */
export function replaceTokens(
  tokens: Token[],
  purpose: Purpose,
  replacementAt: (index: number) => Replacement | undefined,
): Token[] {
  const replacements = new Map<number, Replacement>();
  /** For a position: how many more there will be between it and the next that stays. */
  const added = new Map<number, number>();
  for (let index = 0; index < tokens.length; index++) {
    const replacement = replacementAt(index);
    if (!replacement) continue;
    replacements.set(index, replacement);
    const { position } = tokens[index];
    const [earlier, needed] = [added.get(position), replacement.width - replacement.count];
    added.set(position, purpose === 'index' ? Math.max(earlier ?? needed, needed) : (earlier ?? 0) + needed);
    index += replacement.count - 1;
  }
  if (replacements.size === 0) return tokens;

  const moved = shifter(added);
  const result: Token[] = [];
  let taken = 0;
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (index > 0 && tokens[index - 1].position !== token.position) taken = 0;
    const from = moved(token.position);
    const replacement = replacements.get(index);
    if (!replacement) {
      addToken(result, placed(token, from, moved(positionAfter(token))));
      continue;
    }
    index += replacement.count - 1;
    const to = moved(positionAfter(tokens[index]));
    const outer = (inner: number): number =>
      inner === 0 ? from : inner === replacement.width ? to : from + taken + inner;
    for (const inner of replacement.tokens) {
      addToken(result, placed(inner, outer(inner.position), outer(positionAfter(inner))));
    }
    if (purpose === 'search') taken += replacement.width - 1;
  }
  return result.sort((a, b) => a.position - b.position);
}

/** `added` is in order of position. */
function shifter(added: ReadonlyMap<number, number>): (position: number) => number {
  const positions = [...added.keys()];
  const sums = [0];
  for (const count of added.values()) sums.push(sums[sums.length - 1] + count);
  return (position) => {
    let earlier = 0;
    for (let high = positions.length; earlier < high;) {
      const middle = (earlier + high) >> 1;
      if (positions[middle] < position) earlier = middle + 1;
      else high = middle;
    }
    return position + sums[earlier];
  };
}

/** Cuts tokens into the shortest runs that no token reaches out of: every reading passes through their ends. */
export function stretchesOf(tokens: readonly Token[]): Token[][] {
  const stretches: Token[][] = [];
  let reach = -1;
  for (const token of tokens) {
    if (token.position >= reach) stretches.push([]);
    stretches[stretches.length - 1].push(token);
    reach = Math.max(reach, positionAfter(token));
  }
  return stretches;
}
