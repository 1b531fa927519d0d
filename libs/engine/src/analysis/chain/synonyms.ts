import { isJsonObject, showValue } from '../../schema/json-text.js';
import { positionAfter, type Token } from '../analyzer.js';
import { lowerCase } from '../characters.js';
import type { SynonymRule } from './definition.js';
import type { Filter, FilterContext, Purpose } from './filter.js';
import { addToken, invalidChain, isTexts, type Option } from './parts.js';
import { placed, replaceTokens, stretchesOf, type Replacement } from './token-graph.js';

const isFilled = (texts: unknown): boolean => isTexts(texts) && texts.length > 0;
const isRule = (rule: unknown): boolean =>
  isFilled(rule) || (isJsonObject(rule) && Object.keys(rule).length === 2 && isFilled(rule.from) && isFilled(rule.to));

export const SYNONYM_RULES: Option<readonly SynonymRule[]> = {
  expected: 'an array of rules such as ["tv", "television"] or {"from": ["ny"], "to": ["new york"]}',
  test: (value) => Array.isArray(value) && [...(value as unknown[])].every(isRule),
};

/** Terms in a row, with `null` for a word that an earlier filter drops. */
type Phrase = readonly (string | null)[];

/** A trie of the phrases that rules start from. */
interface Node {
  next?: Map<string | null, Node>;
  /** The outputs of each rule that ends here. They are shared, so a rule of n texts takes room for n, not n². */
  readonly outputs: (readonly Phrase[])[];
}

const wordOf = (token: Token): string | null => (token.dropped ? null : token.term);

/** A rule's texts go through the chain before the filter, so they are written as a document would have them. */
function phraseOf(text: string, analyze: FilterContext['analyzeBefore']): Phrase {
  const byPosition = new Map<number, string | null>();
  for (const token of analyze(text)) {
    if (!token.positionLength && !byPosition.get(token.position)) byPosition.set(token.position, wordOf(token));
  }
  const words = [...byPosition.values()];
  if (!words.some(Boolean)) throw invalidChain(`The chain leaves no word of the synonym ${showValue(text)}.`);
  return words.slice(words.findIndex(Boolean), words.findLastIndex(Boolean) + 1);
}

/** What a word is looked up by. */
type KeyOf = (word: string | null) => string | null;

function buildTrie(rules: readonly SynonymRule[], analyze: FilterContext['analyzeBefore'], keyOf: KeyOf): Node {
  const root: Node = { outputs: [] };
  const phrasesOf = (texts: readonly string[]): Phrase[] => texts.map((text) => phraseOf(text, analyze));
  for (const rule of rules) {
    const outputs = phrasesOf('to' in rule ? rule.to : rule);
    for (const input of 'from' in rule ? phrasesOf(rule.from) : outputs) {
      let node = root;
      for (const word of input.map(keyOf)) {
        node.next ??= new Map();
        if (!node.next.has(word)) node.next.set(word, { outputs: [] });
        node = node.next.get(word)!;
      }
      node.outputs.push(outputs);
    }
  }
  return root;
}

/** The tokens that have no alternative. Only those can be words of a longer match. */
function soleTokens(tokens: readonly Token[]): Set<Token> {
  return new Set(
    stretchesOf(tokens).flatMap((stretch) => (stretch.length === 1 && !stretch[0].positionLength ? stretch : [])),
  );
}

function longestMatch(
  root: Node,
  tokens: readonly Token[],
  first: number,
  isSole: (token: Token) => boolean,
  keyOf: KeyOf,
) {
  let best: { node: Node; count: number } | undefined;
  for (let at = first, node: Node | undefined = root; at < tokens.length; at++) {
    node = node.next?.get(keyOf(wordOf(tokens[at])));
    if (!node) break;
    const follows = (): boolean =>
      isSole(tokens[first]) && isSole(tokens[at]) && tokens[at].position === positionAfter(tokens[at - 1]);
    if (at > first && !follows()) break;
    if (node.outputs.length > 0) best = { node, count: at - first + 1 };
  }
  return best;
}

/** Each output as tokens that cover the whole match. If the match is among them, it comes last and as it was. */
function pathsFor(matched: readonly Token[], outputs: readonly Phrase[]): (readonly Token[])[] {
  const distinct = new Map(outputs.map((phrase) => [JSON.stringify(phrase), phrase]));
  const keepsOriginal = distinct.delete(JSON.stringify(matched.map(wordOf)));
  const { start, payload } = matched[0];
  const { end } = matched[matched.length - 1];
  const tokenOf = (word: string | null): Token => ({
    term: word ?? '',
    position: 0,
    start,
    end,
    ...(word === null && { dropped: true }),
    ...(payload !== undefined && { payload }),
  });
  const paths = Array.from(distinct.values(), (phrase) => phrase.map(tokenOf));
  return keepsOriginal ? [...paths, matched] : paths;
}

function layOut(paths: readonly (readonly Token[])[], purpose: Purpose): Omit<Replacement, 'count'> {
  const isShared = purpose === 'index';
  const width = paths.reduce((sum, { length }) => (isShared ? Math.max(sum, length) : sum + length - 1), 1);
  const tokens: Token[] = [];
  let taken = 0;
  for (const path of paths) {
    const positionOf = (i: number): number => (i === 0 ? 0 : i === path.length ? width : taken + i);
    path.forEach((token, i) => addToken(tokens, placed(token, positionOf(i), positionOf(i + 1))));
    if (!isShared) taken += path.length - 1;
  }
  return { tokens, width };
}

/** The longest match wins, and what it gives is not matched again. */
export function synonyms(
  { rules, ignoreCase }: { rules: readonly SynonymRule[]; ignoreCase: boolean },
  context: FilterContext,
): Filter {
  const keyOf: KeyOf = ignoreCase ? (word) => word && lowerCase(word) : (word) => word;
  const root = buildTrie(rules, context.analyzeBefore, keyOf);

  function apply(tokens: Token[]): Token[] {
    let sole: Set<Token> | undefined;
    const isSole = (token: Token): boolean => (sole ??= soleTokens(tokens)).has(token);
    return replaceTokens(tokens, context.purpose, (index) => {
      const match = longestMatch(root, tokens, index, isSole, keyOf);
      if (!match) return undefined;
      const paths = pathsFor(tokens.slice(index, index + match.count), match.node.outputs.flat());
      return { count: match.count, ...layOut(paths, context.purpose) };
    });
  }

  function joinedWords(words: readonly string[]): number {
    let joined = 1;
    let node: Node | undefined = root;
    for (let i = 0; node?.next && i < words.length; i++) {
      for (const token of context.analyzeBefore(words[i])) node = node?.next?.get(keyOf(wordOf(token)));
      if (node?.outputs.length) joined = i + 1;
    }
    return joined;
  }

  const hasPhrases = [...(root.next?.values() ?? [])].some((node) => node.next);
  return { apply, ...(hasPhrases && { joinedWords }) };
}
