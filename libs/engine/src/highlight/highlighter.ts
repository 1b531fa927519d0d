import { EngineError } from '../errors.js';
import type { Query } from '../query/query.js';
import { showValue } from '../schema/json-text.js';
import { clausesOn, type Clause } from './clauses.js';
import { FieldMatcher, type FieldAnalysis, type Match } from './field-matcher.js';
import { markedHtml, snippetHtml } from './html.js';
import { PassageChooser, type PassageLimits } from './passage-chooser.js';
import { passageOf, type Passage } from './passage.js';
import {
  bestSentences,
  leadingValues,
  sentenceScoring,
  type SentenceOptions,
  type SentenceScoring,
} from './sentences.js';

export interface PassageOptions {
  /** The most passages to give, up to 1,000. Default 3. */
  readonly maxSnippets?: number;
  /** The most UTF-16 units of text in a passage, unless one matched word is longer. Default 160. */
  readonly snippetLength?: number;
  /** Gives every value in full and in order, with or without a match, in place of the best passages. Default false. */
  readonly whole?: boolean;
  /** Makes each passage a whole sentence of the values joined by spaces, and gives them in the text's order. */
  readonly sentences?: SentenceOptions;
}

/** Choosing each passage looks at every match that is left. */
const MAX_SNIPPETS = 1000;

function checkCount(name: string, value: number, most: number): number {
  if (Number.isInteger(value) && value > 0 && value <= most) return value;
  throw new EngineError(
    'invalid-argument',
    `${name} must be a whole number from 1 to ${most}, not ${showValue(value)}.`,
  );
}

/** Highlights one field for one query, in any number of documents. */
export class Highlighter {
  private readonly clauses: readonly Clause[];
  /** Absent for whole values. */
  private readonly limits: PassageLimits | undefined;
  private readonly sentences: SentenceScoring | undefined;
  private readonly matchers = new Map<FieldAnalysis['stem'], FieldMatcher>();

  constructor(
    query: Query,
    field: string,
    private readonly analysis: Omit<FieldAnalysis, 'stem'>,
    { maxSnippets = 3, snippetLength = 160, whole = false, sentences }: PassageOptions,
  ) {
    this.clauses = clausesOn(query, field);
    const count = checkCount('maxSnippets', maxSnippets, MAX_SNIPPETS);
    const length = checkCount('snippetLength', snippetLength, 2 ** 30);
    this.limits = whole ? undefined : { count, length, clauses: this.clauses.length };
    this.sentences = sentences && sentenceScoring(sentences);
  }

  /** False if no document could give a passage, so that none has to be read. */
  get canMatch(): boolean {
    return this.clauses.length > 0 || !this.limits || this.sentences !== undefined;
  }

  /** `stem` is that of the document's language, in a field that has languages. */
  passages(values: readonly string[], stem?: FieldAnalysis['stem']): Passage[] {
    let matcher = this.matchers.get(stem);
    if (!matcher) this.matchers.set(stem, (matcher = new FieldMatcher(this.clauses, { ...this.analysis, stem })));
    if (!this.limits) return wholeValues(matcher, values);
    if (this.sentences) {
      const leading = wholeValues(matcher, leadingValues(values, this.sentences.maxLength));
      return bestSentences(leading, this.limits.count, this.sentences);
    }
    const chooser = new PassageChooser(values, this.limits);
    matcher.find(values, (match) => chooser.add(match));
    return chooser.passages();
  }

  html(passages: readonly Passage[], values: readonly string[]): string[] {
    if (this.sentences) return passages.map(markedHtml);
    return passages.map((passage) => (this.limits ? snippetHtml(passage, values[passage.value]) : markedHtml(passage)));
  }
}

function wholeValues(matcher: FieldMatcher, values: readonly string[]): Passage[] {
  const matches = values.map((): Match[] => []);
  matcher.find(values, (match) => {
    for (const { value } of match.words) if (matches[value].at(-1) !== match) matches[value].push(match);
    return true;
  });
  return values.map((text, value) => passageOf({ value, start: 0, end: text.length }, text, matches[value]));
}
