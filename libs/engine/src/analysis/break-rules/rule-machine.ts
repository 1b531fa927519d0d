// Runs break rules as a position automaton, whose states are made as texts need them.
import { invalidChain } from '../chain/parts.js';
import type { BreakRules, Term } from './rule-parser.js';
import type { CharacterSet } from './unicode-properties.js';

const MAX_TERMS = 2048;
const MAX_TRANSITIONS = 50_000;
/** Lucene's `ICUTokenizer` sees no more at once. It also bounds how far a failing rule looks ahead. */
const MAX_MATCH_LENGTH = 4096;

/** One set in a rule. */
interface Position {
  readonly id: number;
  readonly has: CharacterSet;
  readonly next: Set<Position>;
  /** If a rule can end here. */
  status?: number;
}

interface Fragment {
  readonly first: readonly Position[];
  readonly last: readonly Position[];
  readonly canBeEmpty: boolean;
}

interface State {
  readonly candidates: readonly Position[];
  readonly status?: number;
  readonly next: Map<string, State>;
}

export class RuleMachine {
  readonly #isChained: boolean;
  readonly #start: State;
  readonly #states = new Map<string, State>();
  #terms = 0;
  #transitions = 0;

  constructor({ rules, isChained }: BreakRules) {
    this.#isChained = isChained;
    const candidates = rules.flatMap(({ term, status }) => {
      const { first, last } = this.#compile(term);
      for (const position of last) position.status = status;
      return first;
    });
    this.#start = { candidates, next: new Map() };
  }

  /** Calls `add` for each longest match that has a status. A character that no rule matches is passed over. */
  split(text: string, add: (start: number, end: number) => void): void {
    for (let start = 0, end; start < text.length; start = end) {
      end = start + String.fromCodePoint(text.codePointAt(start)!).length;
      let status = 0;
      const limit = Math.min(text.length, start + MAX_MATCH_LENGTH);
      for (let at = start, state = this.#start; at < limit && state.candidates.length > 0;) {
        const character = String.fromCodePoint(text.codePointAt(at)!);
        state = state.next.get(character) ?? this.#step(state, character);
        at += character.length;
        if (state.status !== undefined) [end, status] = [at, state.status];
      }
      if (status !== 0) add(start, end);
    }
  }

  #step(from: State, character: string): State {
    if (++this.#transitions > MAX_TRANSITIONS) {
      this.#transitions = 0;
      this.#start.next.clear();
      this.#states.clear();
    }
    const fits = (position: Position): boolean => position.has(character);
    const matched = from.candidates.filter(fits);
    const statuses = matched.flatMap(({ status }) => status ?? []);
    const chained = this.#isChained && statuses.length > 0 ? this.#start.candidates.filter(fits) : [];
    const candidates = [...new Set([...matched, ...chained].flatMap(({ next }) => [...next]))];
    const status = statuses.length > 0 ? Math.max(...statuses) : undefined;
    const key = `${status} ${candidates.map(({ id }) => id).join()}`;
    const state = this.#states.get(key) ?? { candidates, status, next: new Map() };
    this.#states.set(key, state);
    from.next.set(character, state);
    return state;
  }

  #compile(term: Term): Fragment {
    if (++this.#terms > MAX_TERMS) {
      throw invalidChain(`With their variables written out, the break rules have over ${MAX_TERMS} terms.`);
    }
    switch (term.kind) {
      case 'set': {
        const position = { id: this.#terms, has: term.has, next: new Set<Position>() };
        return { first: [position], last: [position], canBeEmpty: false };
      }
      case 'choice': {
        const parts = term.terms.map((each) => this.#compile(each));
        const [first, last] = [parts.flatMap((part) => part.first), parts.flatMap((part) => part.last)];
        return { first, last, canBeEmpty: parts.some((part) => part.canBeEmpty) };
      }
      case 'sequence':
        return term.terms.map((each) => this.#compile(each)).reduce(join);
      default: {
        const inner = this.#compile(term.term);
        if (term.kind !== '?') link(inner, inner);
        return { ...inner, canBeEmpty: inner.canBeEmpty || term.kind !== '+' };
      }
    }
  }
}

function link(before: Fragment, after: Fragment): void {
  for (const from of before.last) for (const to of after.first) from.next.add(to);
}

function join(before: Fragment, after: Fragment): Fragment {
  link(before, after);
  return {
    first: before.canBeEmpty ? [...before.first, ...after.first] : before.first,
    last: after.canBeEmpty ? [...before.last, ...after.last] : after.last,
    canBeEmpty: before.canBeEmpty && after.canBeEmpty,
  };
}
