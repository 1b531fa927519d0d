import { classOf } from '../automaton/alphabet.js';
import { DEAD, type Automaton } from '../automaton/automaton.js';
import { automatonFor } from '../automaton/compile.js';
import { runAutomaton } from '../automaton/run.js';

export interface Fuzziness {
  readonly maxEdits: number;
  readonly prefixLength: number;
  readonly transpositions?: boolean;
}

export const EXACTLY: Fuzziness = { maxEdits: 0, prefixLength: 0 };

/** With edits, a shorter word would match nearly anything. */
const SHORTEST_FUZZY = 3;

/** A word that was typed, and the terms that it may stand for. */
export class TypedWord {
  private readonly whole: Automaton;

  /** Unless it `isFinished`, it need only start a term. */
  constructor(
    text: string,
    private readonly isFinished: boolean,
    { maxEdits, prefixLength, transpositions }: Fuzziness,
  ) {
    const edits = [...text].length < SHORTEST_FUZZY ? 0 : maxEdits;
    this.whole = automatonFor({ type: 'fuzzy', field: '', term: text, maxEdits: edits, prefixLength, transpositions });
  }

  /** Accepts the terms that it may stand for. */
  automaton(): Automaton {
    if (this.isFinished) return this.whole;
    const { classStarts, transitions, accepts } = this.whole;
    const staying = transitions.map((target, at) => {
      const state = Math.floor(at / classStarts.length);
      return accepts[state] ? state : target;
    });
    return { classStarts, transitions: staying, accepts };
  }

  /** How much of the term it matches: the longest start with the fewest edits, or infinity for a finished word. */
  lengthIn(term: string): number | undefined {
    if (this.isFinished) return runAutomaton(this.whole, term) ? Infinity : undefined;
    const { classStarts, transitions, accepts } = this.whole;
    let best: number | undefined;
    let fewest = Infinity;
    for (let state = 0, at = 0; state !== DEAD;) {
      if (accepts[state] && accepts[state] <= fewest) [best, fewest] = [at, accepts[state]];
      const point = term.codePointAt(at);
      if (point === undefined) break;
      state = transitions[state * classStarts.length + classOf(classStarts, point)];
      at += point > 0xffff ? 2 : 1;
    }
    return best;
  }
}
