import { EngineError } from '../errors.js';
import { DEAD, type Automaton } from './automaton.js';

/** Bounds the memory of one automaton at 8 MB. */
const MAX_TRANSITIONS = 2 ** 21;

export function tooComplex(): EngineError {
  return new EngineError('too-complex', 'The pattern is too complex to search for. Make it shorter or simpler.');
}

/** Shared by all builders of a thread, since allocating a typed array costs as much as filling a small one. */
const scratch = new Int32Array(16_384);

/** Writes an automaton's states in order. Only one builder may be in use at a time. */
export class TableBuilder {
  #transitions = scratch;
  readonly #accepts: number[] = [];
  #row = 0;

  constructor(private readonly classStarts: Int32Array) {}

  /** Starts the next state, from which every class leads to `otherwise` until it is `set`. */
  addState(accepts: number, otherwise: number): void {
    const row = this.#accepts.length * this.classStarts.length;
    const end = row + this.classStarts.length;
    if (end > this.#transitions.length) this.#grow(end);
    const transitions = this.#transitions;
    for (let at = row; at < end; at++) transitions[at] = otherwise;
    this.#accepts.push(accepts);
    this.#row = row;
  }

  set(characterClass: number, target: number): void {
    this.#transitions[this.#row + characterClass] = target;
  }

  /** Adds states that read the classes one after another, and lead to the state that is added next. */
  addLiteral(classes: readonly number[]): void {
    for (const characterClass of classes) {
      this.addState(0, DEAD);
      this.set(characterClass, this.#accepts.length);
    }
  }

  finish(): Automaton {
    return {
      classStarts: this.classStarts,
      transitions: this.#transitions.slice(0, this.#row + this.classStarts.length),
      accepts: new Uint8Array(this.#accepts),
    };
  }

  #grow(needed: number): void {
    if (needed > MAX_TRANSITIONS) throw tooComplex();
    const grown = new Int32Array(Math.min(needed * 2, MAX_TRANSITIONS));
    grown.set(this.#transitions);
    this.#transitions = grown;
  }
}
