import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';
import type { Operator, Schema } from '../schema/schema.js';
import { ClauseList, type Clause, type Modifier } from './clause-list.js';
import { defaultFieldsOf } from './default-fields.js';
import { unescape } from './escapes.js';
import { fieldQuery, MAX_JOINED_WORDS, wordJoinersOf, type SearchedField } from './field-query.js';
import { Lexer, syntaxError, type QueryToken, type TokenKind } from './lexer.js';
import { operandOf, type Operand, type OperandDefaults } from './operand.js';
import {
  ClauseBudget,
  clauseCount,
  DEFAULT_MAX_BYTES,
  DEFAULT_MAX_DEPTH,
  tooComplex,
  type QueryLimits,
} from './query-limits.js';
import type { Query } from './query.js';
import { describeUnknownField } from './unknown-field.js';

export interface ParseOptions extends QueryLimits, OperandDefaults {
  readonly schema: Schema;
  /** What a word with no field searches, each with an optional boost: `title^2`. Default: the schema's. */
  readonly defaultFields?: readonly string[];
  /** What stands between words with no operator. Default: the schema's. */
  readonly operator?: Operator;
  /** Whether a pattern may start with `*` or `?`, which reads every term of the field. Default false. */
  readonly allowLeadingWildcard?: boolean;
  /** The only fields that the text may name, each with its name in the schema. Default: all of the schema's. */
  readonly fieldMap?: Pick<ReadonlyMap<string, string>, 'get'>;
}

const OPERAND_KINDS: readonly TokenKind[] = ['word', 'pattern', 'quoted', 'regexp'];

/** The field that was named for a clause: none, one, or `*`. */
type Scope = SearchedField | 'default' | 'any';

/** Parses Lucene's classic syntax. An `EngineError` about the text has a `position` in it. */
export function parseQuery(text: string, options: ParseOptions): Query {
  return parseWithin(new ClauseBudget(options.maxClauses), text, options);
}

export function parseWithin(budget: ClauseBudget, text: string, options: ParseOptions): Query {
  const { maxBytes = DEFAULT_MAX_BYTES } = options;
  if (Buffer.byteLength(text) > maxBytes) throw tooComplex(`is longer than the limit of ${maxBytes} bytes`, 0);
  return new Parser(text, options, budget).parse();
}

class Parser {
  readonly #lexer: Lexer;
  readonly #operator: Operator;
  readonly #defaultFields: SearchedField[];
  readonly #defaultJoiners: ReturnType<typeof wordJoinersOf>;
  #depth = 0;

  constructor(
    text: string,
    private readonly options: ParseOptions,
    private readonly budget: ClauseBudget,
  ) {
    this.#lexer = new Lexer(text);
    this.#operator = options.operator ?? options.schema.operator;
    this.#defaultFields = defaultFieldsOf(options);
    this.#defaultJoiners = wordJoinersOf(this.#defaultFields);
  }

  parse(): Query {
    if (this.#lexer.take('end')) throw syntaxError('The query is empty. Write *:* for all documents.', 0);
    const query = this.#clauses('default');
    const closer = this.#lexer.take(')');
    if (closer) throw syntaxError('This ")" closes nothing. Write \\) for a parenthesis.', closer.position);
    return query ?? { type: 'none' };
  }

  #clauses(scope: Scope): Query | undefined {
    const clauses = new ClauseList(this.#operator);
    let conjunction: Operator | undefined;
    for (;;) {
      const modifier = this.#modifier();
      clauses.add(conjunction, modifier, (modifier ? undefined : this.#joinedWords(scope)) ?? this.#clause(scope));
      const { kind } = this.#lexer.peek();
      if (kind === 'end' || kind === ')') return clauses.toQuery();
      conjunction = kind === 'and' || kind === 'or' ? kind : undefined;
      if (conjunction) this.#lexer.next();
    }
  }

  #modifier(): Modifier | undefined {
    if (this.#lexer.take('plus')) return 'required';
    return (this.#lexer.take('minus') ?? this.#lexer.take('not')) ? 'prohibited' : undefined;
  }

  /** Words in a row that a field knows as one synonym, such as `new york`, are analysed together. */
  #joinedWords(scope: Scope): Clause | undefined {
    const joiners = scope === 'default' ? this.#defaultJoiners : scope === 'any' ? [] : wordJoinersOf([scope]);
    if (joiners.length === 0) return undefined;
    const tokens = this.#lexer.peekWords(MAX_JOINED_WORDS);
    const words = tokens.map(({ text }) => unescape(text));
    const count = Math.max(...joiners.map((joiner) => joiner(words)));
    if (count < 2) return undefined;
    for (let i = 0; i < count; i++) this.#lexer.next();
    return this.#search(scope, { kind: 'word', text: words.slice(0, count).join(' ') }, tokens[0].position);
  }

  #clause(outerScope: Scope): Clause {
    let token = this.#lexer.next();
    let scope = outerScope;
    const colon = (token.kind === 'word' || token.text === '*') && this.#lexer.take(':');
    if (colon) {
      scope = this.#scopeNamed(token, colon);
      token = this.#withSign(this.#lexer.next(), scope);
    }
    if (token.kind === '(') return { query: this.#boosted(this.#group(token, scope), this.#lexer.take('boost')) };

    let boost: QueryToken | undefined;
    let operand: Operand;
    if (token.kind === '[') {
      operand = this.#range(token);
    } else if (OPERAND_KINDS.includes(token.kind)) {
      boost = this.#lexer.take('boost');
      operand = operandOf(token, this.#lexer.take('tilde'), this.options);
    } else {
      throw unexpected(token, 'a word, a phrase, a range or "("');
    }
    const { query, isPartlyDropped } = this.#search(scope, operand, token.position);
    return { query: this.#boosted(query, boost ?? this.#lexer.take('boost')), isPartlyDropped };
  }

  #scopeNamed({ text, position }: QueryToken, colon: QueryToken): Scope {
    if (text === '*') return 'any';
    const { schema, fieldMap } = this.options;
    const name = fieldMap ? fieldMap.get(unescape(text)) : unescape(text);
    if (name === undefined) throw invalid(`The field ${showValue(text)} is unknown, or cannot be searched.`, position);
    const definition = schema.field(name);
    if (!definition) {
      throw invalid(`${describeUnknownField(schema, name)} To search for a colon, put the text in quotes.`, position);
    }
    const verbatim = this.#lexer.peek().position === colon.position + 1 && this.#lexer.take(':') !== undefined;
    return { name, definition, boost: 1, verbatim };
  }

  /** Lucene refuses `count:-5`. After the name of a number field, the minus can only be a sign. */
  #withSign(token: QueryToken, scope: Scope): QueryToken {
    const type = typeof scope === 'object' ? scope.definition.type : undefined;
    const digits = token.kind === 'minus' && (type === 'long' || type === 'double') && this.#lexer.take('word');
    return digits ? { kind: 'word', text: `-${digits.text}`, position: token.position } : token;
  }

  #group(opener: QueryToken, scope: Scope): Query | undefined {
    const { maxDepth = DEFAULT_MAX_DEPTH } = this.options;
    if (++this.#depth > maxDepth)
      throw tooComplex(`nests deeper than the limit of ${maxDepth} levels`, opener.position);
    const query = this.#clauses(scope);
    if (!this.#lexer.take(')')) throw syntaxError('This "(" is never closed.', opener.position);
    this.#depth--;
    return query;
  }

  #range(opener: QueryToken): Operand {
    const lower = this.#rangeEnd();
    const to = this.#lexer.next();
    if (to.text !== 'TO') throw unexpected(to, 'TO, as in [a TO z]');
    const upper = this.#rangeEnd();
    const closer = this.#lexer.next();
    if (closer.kind !== ']') throw unexpected(closer, '"]" or "}" to close the range');
    const bounds = {
      ...(lower !== undefined && { [opener.text === '[' ? 'gte' : 'gt']: lower }),
      ...(upper !== undefined && { [closer.text === ']' ? 'lte' : 'lt']: upper }),
    };
    return { kind: 'range', bounds };
  }

  #rangeEnd(): string | undefined {
    const token = this.#lexer.next();
    if (token.kind === 'quoted') return unescape(token.text.slice(1, -1));
    if (token.kind !== 'word') throw unexpected(token, 'a value or * for this end of the range');
    return token.text === '*' ? undefined : unescape(token.text);
  }

  #search(scope: Scope, operand: Operand, position: number): Clause {
    if (operand.kind === 'exists' && typeof scope === 'string') {
      this.budget.spend(1, position);
      return { query: { type: 'all' } };
    }
    if (scope === 'any') throw invalid('Only * can follow "*:". Name a field, or leave it out.', position);
    if (operand.kind === 'wildcard' && /^[*?]/.test(operand.pattern) && !this.options.allowLeadingWildcard) {
      throw syntaxError('A pattern cannot start with * or ? unless leading wildcards are allowed.', position);
    }

    const fields = scope === 'default' ? this.#defaultFields : [scope];
    const choices: Query[] = [];
    let dropped = false;
    for (const field of fields) {
      const query = atPosition(position, () => fieldQuery(field, operand, this.#operator));
      if (query === undefined) {
        dropped = true;
      } else if (query.type !== 'mismatch') {
        this.budget.spend(clauseCount(query, fields.length), position);
        choices.push(withBoost(query, field.boost, position));
      } else if (fields.length === 1) {
        throw invalid(query.problem, position);
      }
    }
    if (choices.length === 0) return dropped ? {} : { query: { type: 'none' } };
    const query: Query = choices.length === 1 ? choices[0] : { type: 'boolean', should: choices };
    return { query, isPartlyDropped: dropped };
  }

  #boosted(query: Query | undefined, boost: QueryToken | undefined): Query | undefined {
    return query && boost ? withBoost(query, Number(boost.text.slice(1)), boost.position) : query;
  }
}

/** Says where in the query a text stands that a field's chain refuses. */
function atPosition<T>(position: number, analyse: () => T): T {
  try {
    return analyse();
  } catch (cause) {
    if (!(cause instanceof EngineError)) throw cause;
    throw new EngineError(cause.code === 'too-complex' ? cause.code : 'invalid-query', cause.message, { position });
  }
}

function withBoost(query: Query, factor: number, position: number): Query {
  if (factor === 1) return query;
  const { boost: inner = 1, ...unboosted } = query;
  const boost = inner * factor;
  if (!Number.isFinite(Math.fround(boost))) throw syntaxError('This boost is too large.', position);
  return boost === 1 ? unboosted : { ...unboosted, boost };
}

function unexpected({ kind, text, position }: QueryToken, expected: string): EngineError {
  if (kind === 'end') return syntaxError(`The query ends too early: expected ${expected}.`, position);
  const hint = kind === 'word' ? '' : ' To search for it, put the text in quotes.';
  return syntaxError(`Expected ${expected}, but found ${showValue(text)}.${hint}`, position);
}

const invalid = (message: string, position: number): EngineError =>
  new EngineError('invalid-query', message, { position });
