import { EngineError } from '../errors.js';
import type { Automaton } from './automaton.js';
import { RegexpBuilder, type Expression } from './regexp-builder.js';

/** Groups, complements and repeats inside each other. Bounds the recursion here and in taking derivatives. */
const MAX_NESTING = 100;
const MAX_INT = 2 ** 31 - 1;

/** The first and last characters of each range in `\d`, `\s` and `\w`. Their capitals match all other characters. */
const NAMED_CLASSES = new Map([
  ['d', ['09']],
  ['s', ['  ', '\t\n', '\r\r']],
  ['w', ['09', 'AZ', '__', 'az']],
]);

export function regexpAutomaton(pattern: string): Automaton {
  const make = new RegexpBuilder();
  return make.toAutomaton(new RegexpParser(pattern, make).parse());
}

/** Throws `invalid-query`, with a position in the pattern, if it is not a regular expression. */
export function checkRegexp(pattern: string): void {
  new RegexpParser(pattern, new RegexpBuilder()).parse();
}

/** Lucene's grammar, in which an operator is a plain character wherever an operand must stand. */
class RegexpParser {
  #at = 0;
  #openGroups = 0;
  /** The deepest nesting within the operand that is being read. */
  #height = 0;

  constructor(
    private readonly pattern: string,
    private readonly make: RegexpBuilder,
  ) {}

  parse(): Expression {
    if (this.pattern === '') return this.make.emptyString;
    const expression = this.#union();
    if (this.#at < this.pattern.length) throw this.#error('has a ")" that closes nothing');
    return expression;
  }

  #union(): Expression {
    const choices = [this.#intersection()];
    while (this.#take('|')) choices.push(this.#intersection());
    return this.make.union(choices);
  }

  #intersection(): Expression {
    const conditions = [this.#sequence()];
    while (this.#take('&')) conditions.push(this.#sequence());
    return this.make.intersection(conditions);
  }

  #sequence(): Expression {
    const parts = [this.#repeated()];
    while (this.#at < this.pattern.length && !this.#sees(')|&')) parts.push(this.#repeated());
    return this.make.sequence(parts);
  }

  #repeated(): Expression {
    const siblingsHeight = this.#height;
    this.#height = 0;
    let negated = false;
    while (this.#take('~')) negated = !negated;
    let expression = this.#take('[') ? this.#characterClass() : this.#simple();
    if (negated) expression = this.make.complement(expression);
    while (this.#sees('?*+{')) {
      expression = this.make.repeat(expression, ...this.#counts());
      this.#checkNesting(++this.#height);
    }
    this.#height = Math.max(this.#height, siblingsHeight);
    return expression;
  }

  #counts(): [min: number, max: number] {
    if (this.#take('?')) return [0, 1];
    if (this.#take('*')) return [0, Infinity];
    if (this.#take('+')) return [1, Infinity];
    this.#expect('{');
    const min = this.#integer();
    if (min === undefined) throw this.#error('needs a number after "{"');
    const max = this.#take(',') ? (this.#integer() ?? Infinity) : min;
    this.#expect('}');
    return [min, max];
  }

  #integer(): number | undefined {
    const start = this.#at;
    while (this.#sees('0123456789')) this.#at++;
    if (this.#at === start) return undefined;
    const value = Number(this.pattern.slice(start, this.#at));
    if (value > MAX_INT) throw this.#error(`has a number above ${MAX_INT}`);
    return value;
  }

  #characterClass(): Expression {
    const negated = this.#take('^');
    const members: Expression[] = [];
    do members.push(this.#namedClass() ?? this.#characterRange());
    while (this.#at < this.pattern.length && !this.#sees(']'));
    this.#expect(']');
    return negated ? this.#otherCharacters(members) : this.make.union(members);
  }

  #characterRange(): Expression {
    const first = this.#character();
    const last = this.#take('-') ? this.#character() : first;
    if (first > last) throw this.#error('has a range of characters that runs backwards');
    return this.make.range(first, last);
  }

  #namedClass(): Expression | undefined {
    const letter = this.pattern.charAt(this.#at + 1);
    const ranges = this.#sees('\\') && NAMED_CLASSES.get(letter.toLowerCase());
    if (!ranges) return undefined;
    this.#at += 2;
    const members = ranges.map((ends) => this.make.range(ends.charCodeAt(0), ends.charCodeAt(1)));
    return NAMED_CLASSES.has(letter) ? this.make.union(members) : this.#otherCharacters(members);
  }

  #otherCharacters(members: Expression[]): Expression {
    return this.make.intersection([this.make.anyCharacter, this.make.complement(this.make.union(members))]);
  }

  #simple(): Expression {
    if (this.#take('.')) return this.make.anyCharacter;
    if (this.#take('#')) return this.make.nothing;
    if (this.#take('@')) return this.make.anyString;
    if (this.#take('"')) return this.#literal(this.#until('"'));
    if (this.#take('<')) return this.#interval(this.#until('>'));
    if (this.#take('(')) return this.#group();
    return this.#namedClass() ?? this.#literal(String.fromCodePoint(this.#character()));
  }

  #group(): Expression {
    if (this.#take(')')) return this.make.emptyString;
    this.#checkNesting(++this.#openGroups);
    const expression = this.#union();
    this.#expect(')');
    this.#openGroups--;
    this.#checkNesting(++this.#height);
    return expression;
  }

  #literal(text: string): Expression {
    const points = Array.from(text, (character) => character.codePointAt(0)!);
    return this.make.sequence(points.map((point) => this.make.range(point, point)));
  }

  /** `<1-100>` allows any leading zeros. With ends of one width, as in `<001-100>`, the number has that width. */
  #interval(text: string): Expression {
    const ends = /^(\d{1,10})-(\d{1,10})$/.exec(text)?.slice(1);
    if (!ends) throw this.#error('needs two numbers between "<" and ">", as in <1-100>');
    const [min, max] = ends.map(Number).sort((a, b) => a - b);
    if (ends[0].length === ends[1].length) return this.#numerals(min, max, ends[0].length);

    const choices: Expression[] = [];
    for (let width = String(min).length; width <= String(max).length; width++) {
      choices.push(this.#numerals(min, Math.min(max, 10 ** width - 1), width));
    }
    return this.make.sequence([this.make.repeat(this.#literal('0'), 0, Infinity), this.make.union(choices)]);
  }

  /** The numbers from `min` to `max`, padded with zeros to `width` digits. */
  #numerals(min: number, max: number, width: number): Expression {
    if (min === 0 && max === 10 ** width - 1) return this.make.repeat(this.make.range(0x30, 0x39), width, width);
    const unit = 10 ** (width - 1);
    const choices: Expression[] = [];
    for (let digit = Math.floor(min / unit); digit * unit <= max; digit++) {
      const rest = this.#numerals(Math.max(min - digit * unit, 0), Math.min(max - digit * unit, unit - 1), width - 1);
      choices.push(this.make.sequence([this.#literal(String(digit)), rest]));
    }
    return this.make.union(choices);
  }

  #character(): number {
    this.#take('\\');
    const point = this.pattern.codePointAt(this.#at);
    if (point === undefined) throw this.#error('ends too early');
    this.#at += point > 0xffff ? 2 : 1;
    return point;
  }

  #until(closer: string): string {
    const start = this.#at;
    while (this.#at < this.pattern.length && !this.#sees(closer)) this.#at++;
    this.#expect(closer);
    return this.pattern.slice(start, this.#at - 1);
  }

  #sees(characters: string): boolean {
    return this.#at < this.pattern.length && characters.includes(this.pattern[this.#at]);
  }

  #take(character: string): boolean {
    if (this.pattern[this.#at] !== character) return false;
    this.#at++;
    return true;
  }

  #expect(character: string): void {
    if (!this.#take(character)) throw this.#error(`lacks a closing ${character}`);
  }

  #checkNesting(depth: number): void {
    if (depth <= MAX_NESTING) return;
    throw new EngineError('too-complex', `The regular expression nests deeper than the limit of ${MAX_NESTING}.`);
  }

  #error(problem: string): EngineError {
    return new EngineError('invalid-query', `The regular expression ${problem}.`, { position: this.#at });
  }
}
