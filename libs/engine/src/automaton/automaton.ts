/** The transition to nowhere. Every other state can still reach an accepting one. */
export const DEAD = -1;

/** A deterministic automaton over code points, which steers a walk through a term dictionary. State 0 starts. */
export interface Automaton {
  /** Ascending from 0. Class `c` holds the code points from `classStarts[c]` up to the next start. */
  readonly classStarts: Int32Array;
  /** `transitions[state * classStarts.length + c]` is the next state, or `DEAD`. */
  readonly transitions: Int32Array;
  /** For each state: 0 rejects; otherwise it accepts, with one more than the edits that a fuzzy match needs. */
  readonly accepts: Uint8Array;
}
