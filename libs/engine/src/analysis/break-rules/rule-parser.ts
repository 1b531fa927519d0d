// Reads the forward rules of ICU's break-rule syntax: regular expressions over sets, with variables and a status.
import { invalidChain } from '../chain/parts.js';
import { characterNamed, propertySet, type CharacterSet } from './unicode-properties.js';

export type Term =
  | { readonly kind: 'set'; readonly has: CharacterSet }
  | { readonly kind: 'sequence' | 'choice'; readonly terms: readonly Term[] }
  | { readonly kind: '*' | '+' | '?'; readonly term: Term };

export interface BreakRules {
  /** Whether the last character of one rule's match may be the first of another's. */
  readonly isChained: boolean;
  /** A match whose status is 0 is not a token. */
  readonly rules: readonly { readonly term: Term; readonly status: number }[];
}

const MAX_DEPTH = 32;
const MAX_CACHED_CHARACTERS = 4096;
const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

const single = (wanted: string): Term => ({ kind: 'set', has: (character) => character === wanted });

/** Sets may be made of variables that are made of variables, so without this a test could take exponential time. */
function remembering(has: CharacterSet): CharacterSet {
  const known = new Map<string, boolean>();
  return (character) => {
    if (known.size > MAX_CACHED_CHARACTERS) known.clear();
    const answer = known.get(character) ?? has(character);
    known.set(character, answer);
    return answer;
  };
}

export const parseBreakRules = (text: string): BreakRules => new RuleParser(text).parse();

class RuleParser {
  readonly #variables = new Map<string, Term>();
  #at = 0;
  #depth = 0;

  constructor(private readonly text: string) {}

  parse(): BreakRules {
    const rules = [];
    let isChained = false;
    let isForward = true;
    while (!this.#take(/$/y)) {
      const option = this.#take(/!!(\w+)/y)?.[1];
      const variable = option === undefined ? this.#take(/\$(\w+)\s*=/y)?.[1] : undefined;
      if (option === 'chain') isChained = true;
      else if (option !== undefined && /forward|reverse/.test(option)) isForward = option === 'forward';
      else if (variable !== undefined) this.#variables.set(variable, this.#choice());
      else if (option === undefined) {
        const rule = { term: this.#choice(), status: Number(this.#take(/\{\s*(\d{1,9})\s*\}/y)?.[1] ?? 0) };
        if (isForward) rules.push(rule);
      } else if (option !== 'quoted_literals_only') throw this.#error(`!!${option} is not supported`);
      if (!this.#take(/;/y)) throw this.#error('expected ";"');
    }
    return { isChained, rules };
  }

  #choice(): Term {
    const terms: Term[] = [];
    do {
      const sequence: Term[] = [];
      while (!this.#take(/(?=[|);{])|$/y)) {
        const term = this.#nested(() => this.#atom());
        const repeat = this.#take(/[*+?]/y)?.[0] as '*' | '+' | '?' | undefined;
        sequence.push(repeat ? { kind: repeat, term } : term);
      }
      if (sequence.length === 0) throw this.#error('expected a character, a set or a variable');
      terms.push(sequence.length === 1 ? sequence[0] : { kind: 'sequence', terms: sequence });
    } while (this.#take(/\|/y));
    return terms.length === 1 ? terms[0] : { kind: 'choice', terms };
  }

  #atom(): Term {
    if (this.#take(/\(/y)) {
      const term = this.#choice();
      if (!this.#take(/\)/y)) throw this.#error('expected ")"');
      return term;
    }
    if (this.#take(/\./y)) return { kind: 'set', has: () => true };
    const quoted = this.#take(/'([^']*)'/y)?.[1];
    if (quoted !== undefined) return { kind: 'sequence', terms: Array.from(quoted || "'", single) };
    const unsupported = this.#take(/[/^!]/y)?.[0];
    if (unsupported) throw this.#error(`"${unsupported}" is not supported`);
    return this.#named() ?? single(this.#character());
  }

  /** A variable, a property or a set in brackets. */
  #named(): Term | undefined {
    const variable = this.#take(/\$(\w+)/y)?.[1];
    if (variable !== undefined) {
      const term = this.#variables.get(variable);
      if (!term) throw this.#error(`$${variable} is not defined`);
      return term;
    }
    const property = this.#take(/\\([pP])\{([^}]*)\}|\[:(\^?)([^:]*):\]/y);
    if (!property) return this.#take(/\[/y) && { kind: 'set', has: this.#nested(() => this.#set()) };
    const name = property[2] ?? property[4];
    const has = propertySet(name);
    if (!has) throw this.#error(`the property "${name}" is not supported`);
    return { kind: 'set', has: property[1] === 'P' || property[3] === '^' ? (character) => !has(character) : has };
  }

  #set(): CharacterSet {
    const isNegated = this.#take(/\^/y) !== undefined;
    const members: { operator?: string; has: CharacterSet }[] = [];
    while (!this.#take(/\]/y)) {
      const operator = members.length > 0 ? this.#take(/[-&](?=\s*(?:[[$]|\\[pP]))/y)?.[0] : undefined;
      const term = this.#named() ?? this.#range();
      if (term.kind !== 'set') throw this.#error('only a set can be part of a set');
      members.push({ operator, has: term.has });
    }
    return remembering((character) => {
      let isIn = false;
      for (const { operator, has } of members) {
        isIn = operator ? isIn && has(character) === (operator === '&') : isIn || has(character);
      }
      return isIn !== isNegated;
    });
  }

  #range(): Term {
    const first = this.#character().codePointAt(0)!;
    const last = this.#take(/-(?!\s*(?:[[\]$]|\\[pP]))/y) ? this.#character().codePointAt(0)! : first;
    return { kind: 'set', has: (character) => character.codePointAt(0)! >= first && character.codePointAt(0)! <= last };
  }

  #character(): string {
    const hex = this.#take(/\\u([\da-fA-F]{4})|\\U00(0[\da-fA-F]{5}|10[\da-fA-F]{4})/y);
    if (hex) return String.fromCodePoint(parseInt(hex[1] ?? hex[2], 16));
    const name = this.#take(/\\N\{([^}]*)\}/y)?.[1];
    if (name !== undefined) {
      const named = characterNamed(name);
      if (named === undefined) throw this.#error(`the name "${name}" is not known, so write the character as \\uXXXX`);
      return named;
    }
    const found = this.#take(/(\\?)(.)/suy);
    if (!found) throw this.#error('the rules end too early');
    return found[1] ? (ESCAPES[found[2]] ?? found[2]) : found[2];
  }

  #nested<T>(read: () => T): T {
    if (++this.#depth > MAX_DEPTH) throw this.#error(`they nest deeper than ${MAX_DEPTH} levels`);
    const result = read();
    this.#depth--;
    return result;
  }

  /** Skips spaces and comments first. */
  #take(pattern: RegExp): RegExpExecArray | undefined {
    const blank = /(?:\s|#.*)*/y;
    blank.lastIndex = this.#at;
    pattern.lastIndex = this.#at += blank.exec(this.text)![0].length;
    const found = pattern.exec(this.text) ?? undefined;
    if (found) this.#at = pattern.lastIndex;
    return found;
  }

  #error(problem: string): Error {
    return invalidChain(
      `The break rules are wrong on line ${this.text.slice(0, this.#at).split('\n').length}: ${problem}.`,
    );
  }
}
