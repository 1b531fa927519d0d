import { EngineError } from '../errors.js';
import { showValue } from '../schema/json-text.js';

/** Gives `value` back if it is a whole number of at least `least`. */
export function checkWholeNumber(name: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new EngineError(
    'invalid-argument',
    `"${name}" must be a whole number of at least ${least}, not ${showValue(value)}.`,
  );
}
