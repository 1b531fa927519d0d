import type { Operator } from '../schema/schema.js';
import { defaultFieldsOf } from './default-fields.js';
import { MAX_JOINED_WORDS, wordJoinersOf, type SearchedField } from './field-query.js';
import type { ParseOptions } from './parser.js';
import { ClauseBudget, clauseCount, DEFAULT_MAX_BYTES, DEFAULT_MAX_DEPTH } from './query-limits.js';
import type { Query } from './query.js';
import { readPieces, type Piece } from './simple-lexer.js';
import { anyOf, FieldReader, isQuery, type Reading } from './simple-words.js';

export interface SimpleParseOptions extends Omit<
  ParseOptions,
  'allowLeadingWildcard' | 'defaultSlop' | 'defaultMaxEdits' | 'fieldMap'
> {
  /** Whether the last word may be unfinished, unless a space follows it. For searching while someone types. */
  readonly prefixLast?: boolean;
}

interface Item {
  readonly query: Query;
  /** Without one, the operator decides. */
  readonly occur?: 'must' | 'should' | 'mustNot';
}

const ALL: Query = { type: 'all' };
const OCCURS = { '+': 'must', '-': 'mustNot' } as const;

/** Reads whatever a person typed, and never fails on it. What is past a limit is left out. */
export function parseSimpleQuery(text: string, options: SimpleParseOptions): Query {
  return parseSimpleWithin(new ClauseBudget(options.maxClauses), text, options);
}

export function parseSimpleWithin(budget: ClauseBudget, text: string, options: SimpleParseOptions): Query {
  const { maxBytes = DEFAULT_MAX_BYTES, schema } = options;
  const kept = Buffer.from(text.slice(0, maxBytes)).toString('utf8', 0, maxBytes);
  const parser = new SimpleParser(readPieces(kept, schema), options, budget);
  return ['', '*', '*:*'].includes(kept.trim()) ? ALL : (parser.parse() ?? { type: 'none' });
}

/** `NOT` binds tightest, then `AND`, then `OR`, then the space between words. */
class SimpleParser {
  readonly #pieces: readonly Piece[];
  readonly #operator: Operator;
  readonly #defaultFields: readonly SearchedField[];
  #at = 0;

  constructor(
    pieces: readonly Piece[],
    private readonly options: SimpleParseOptions,
    private readonly budget: ClauseBudget,
  ) {
    // With nothing to work on, "OR" is a word.
    const hasWords = pieces.some(({ kind }) => kind === 'word' || kind === 'phrase');
    const words = hasWords ? pieces : pieces.map((piece): Piece => ({ ...piece, kind: 'word' }));
    this.#pieces = withoutStrayBrackets(words, Math.min(options.maxDepth ?? Infinity, DEFAULT_MAX_DEPTH));
    this.#operator = options.operator ?? options.schema.operator;
    this.#defaultFields = defaultFieldsOf(options);
  }

  parse(field?: string): Query | undefined {
    const items: Item[] = [];
    while (this.#at < this.#pieces.length && !this.#take(')')) items.push(...this.#alternatives(field));
    return combine(items, this.#operator);
  }

  #alternatives(field: string | undefined): Item[] {
    const groups = [this.#conjunction(field)];
    while (this.#take('OR')) groups.push(this.#conjunction(field));
    const [first = [], ...others] = groups.filter((group) => group.length > 0);
    if (others.length > 0) return [{ query: anyOf([first, ...others].map((group) => combine(group, 'and')!)) }];
    // In "john smith AND -doe", no result should have "doe".
    const wanted = first.filter(({ occur }) => occur !== 'mustNot');
    if (wanted.length < 2) return first;
    return [{ query: combine(wanted, 'and')! }, ...first.filter(({ occur }) => occur === 'mustNot')];
  }

  #conjunction(field: string | undefined): Item[] {
    const items = [this.#item(field)];
    while (this.#take('AND')) items.push(this.#item(field));
    return items.filter((item) => item !== undefined);
  }

  #item(outerField: string | undefined): Item | undefined {
    let isNegated = false;
    while (this.#take('NOT')) isNegated = !isNegated;
    const piece = this.#take('word') ?? this.#take('phrase') ?? this.#take('(');
    if (!piece) return undefined;
    const occur = isNegated ? 'mustNot' : piece.sign && OCCURS[piece.sign];
    const field = piece.field ?? outerField;
    if (piece.kind !== '(')
      return this.#words({ ...(occur || piece.field ? piece : this.#joined(piece, field)), field }, occur);
    const query = this.parse(field);
    return query && { query, occur };
  }

  /** Takes the plain words after a word too, where a field knows them together as one synonym. */
  #joined(first: Piece, name: string | undefined): Piece {
    const joiners = wordJoinersOf(this.#fieldsFor(name));
    if (joiners.length === 0 || first.kind !== 'word') return first;
    const next = this.#pieces.slice(this.#at, this.#at + MAX_JOINED_WORDS - 1);
    const end = next.findIndex(({ kind, sign, field }) => kind !== 'word' || sign || field !== undefined);
    const words = [first, ...next.slice(0, end < 0 ? undefined : end)];
    const texts = words.map(({ text }) => text);
    const count = Math.max(...joiners.map((joiner) => joiner(texts)));
    this.#at += count - 1;
    return { ...words[count - 1], text: texts.slice(0, count).join(' ') };
  }

  #fieldsFor(name: string | undefined): readonly SearchedField[] {
    return name === undefined
      ? this.#defaultFields
      : [{ name, definition: this.options.schema.field(name)!, boost: 1 }];
  }

  #words(piece: Piece, occur: Item['occur']): Item | undefined {
    const { prefixLast } = this.options;
    const { field: name } = piece;
    const fields = this.#fieldsFor(name);
    const readers = fields.map((field) => new FieldReader(field, occur ? 'and' : this.#operator));
    const finished = readers.map((reader) => reader.read(piece));
    if (name !== undefined && finished[0] === 'unfit') {
      return this.#words({ ...piece, field: undefined, text: `${name} ${piece.text}` }, occur);
    }

    const mayGoOn =
      prefixLast && piece.isLast && occur !== 'mustNot' && /^[^<>~*]*[\p{L}\p{M}\p{N}]$/u.test(piece.text);
    const readings = mayGoOn ? readers.map((reader) => reader.prefix(piece.text)) : finished;
    const choices = readings.flatMap((reading, i) => boosted(reading, fields[i].boost));
    const isDropped = finished.includes('dropped');
    if (choices.length === 0 && isDropped) return undefined;
    const query: Query = choices.length > 0 ? anyOf(choices) : { type: 'none' };
    if (!this.budget.trySpend(clauseCount(query, Math.max(1, fields.length)))) {
      this.#at = this.#pieces.length;
      return undefined;
    }
    // Requiring a word that some field does not index would hide the matches in that field.
    return { query, occur: occur ?? (isDropped ? 'should' : undefined) };
  }

  #take(kind: Piece['kind']): Piece | undefined {
    return this.#pieces[this.#at]?.kind === kind ? this.#pieces[this.#at++] : undefined;
  }
}

/** Leaves out the brackets that close nothing, and the pairs that are too deep. */
function withoutStrayBrackets(pieces: readonly Piece[], maxDepth: number): Piece[] {
  let depth = 0;
  return pieces.filter(({ kind }) => {
    if (kind === '(') return ++depth <= maxDepth;
    return kind !== ')' || (depth > 0 && depth-- <= maxDepth);
  });
}

function boosted(reading: Reading, boost: number): Query[] {
  if (!isQuery(reading)) return [];
  return [boost === 1 ? reading : { ...reading, boost }];
}

/** Exclusions alone keep everything else. */
function combine(items: readonly Item[], operator: Operator): Query | undefined {
  if (items.length === 0) return undefined;
  if (items.length === 1 && items[0].occur !== 'mustNot') return items[0].query;
  const clauses: Partial<Record<NonNullable<Item['occur']>, Query[]>> = {};
  for (const { query, occur } of items) (clauses[occur ?? (operator === 'and' ? 'must' : 'should')] ??= []).push(query);
  return { type: 'boolean', ...(!clauses.must && !clauses.should && { must: [ALL] }), ...clauses };
}
