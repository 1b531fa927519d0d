import { DEAD, type Automaton } from './automaton.js';
import { TableBuilder, tooComplex } from './table-builder.js';

/** Lucene's limit. */
const MAX_STATES = 10_000;

/** An automaton given by rules. Each state has a key: any integer but `DEAD`. */
export interface Rules {
  readonly start: number;
  step(key: number, characterClass: number): number;
  accepts(key: number): boolean;
}

/** Tabulates the states that the start leads to. */
export function determinize(classStarts: Int32Array, rules: Rules): Automaton {
  const table = new TableBuilder(classStarts);
  const keys = [rules.start];
  const states = new Map<number, number>().set(rules.start, 0);
  for (let state = 0; state < keys.length; state++) {
    table.addState(rules.accepts(keys[state]) ? 1 : 0, DEAD);
    for (let characterClass = 0; characterClass < classStarts.length; characterClass++) {
      const key = rules.step(keys[state], characterClass);
      if (key === DEAD) continue;
      let target = states.get(key);
      if (target === undefined) {
        if (keys.length === MAX_STATES) throw tooComplex();
        target = keys.push(key) - 1;
        states.set(key, target);
      }
      table.set(characterClass, target);
    }
  }
  return table.finish();
}

/** Drops the states from which nothing is accepted. If that is the start, it stays, with no way out. */
export function withoutDeadStates(automaton: Automaton): Automaton {
  const { classStarts, transitions, accepts } = automaton;
  const live = liveStates(automaton);
  if (live.size === accepts.length) return automaton;

  const kept = [...live].sort((a, b) => a - b);
  const renumbered = new Map(kept.map((state, index) => [state, index]));
  const table = new TableBuilder(classStarts);
  if (kept.length === 0) table.addState(0, DEAD);
  for (const state of kept) {
    table.addState(accepts[state], DEAD);
    for (let characterClass = 0; characterClass < classStarts.length; characterClass++) {
      table.set(characterClass, renumbered.get(transitions[state * classStarts.length + characterClass]) ?? DEAD);
    }
  }
  return table.finish();
}

function liveStates({ classStarts, transitions, accepts }: Automaton): Set<number> {
  const sources = Array.from(accepts, (): number[] => []);
  const live = new Set<number>();
  for (let state = 0, at = 0; state < accepts.length; state++) {
    if (accepts[state]) live.add(state);
    for (const end = at + classStarts.length; at < end; at++) {
      const target = transitions[at];
      if (target !== DEAD && sources[target].at(-1) !== state) sources[target].push(state);
    }
  }
  // A set's iterator also visits what is added on the way.
  for (const state of live) for (const source of sources[state]) live.add(source);
  return live;
}
