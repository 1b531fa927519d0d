import { classOf, codePointsOf } from './alphabet.js';
import { DEAD, type Automaton } from './automaton.js';

/** The `accepts` value of the state that the term leads to: 0 if it is rejected. */
export function runAutomaton({ classStarts, transitions, accepts }: Automaton, term: string): number {
  let state = 0;
  for (const point of codePointsOf(term)) {
    state = transitions[state * classStarts.length + classOf(classStarts, point)];
    if (state === DEAD) return 0;
  }
  return accepts[state];
}
