import type { Bounds } from '../query/query.js';
import { classesAround, codePointsOf } from './alphabet.js';
import { DEAD, type Automaton } from './automaton.js';
import { determinize, withoutDeadStates } from './determinize.js';

// A state's key is how many characters were read, above two flags that say which bounds they are still a prefix of.
const ON_LOWER = 1;
const ON_UPPER = 2;
const FLAG_BITS = 2;
const INSIDE = 0;

export function termRangeAutomaton({ gt, gte, lt, lte }: Bounds<string>): Automaton {
  const lower = codePointsOf(gt ?? gte ?? '');
  const upper = codePointsOf(lt ?? lte ?? '');
  const classStarts = classesAround([...lower, ...upper]);

  const automaton = determinize(classStarts, {
    start: ON_LOWER | ((lt ?? lte) === undefined ? 0 : ON_UPPER),
    step(key, characterClass) {
      const read = key >> FLAG_BITS;
      const point = classStarts[characterClass];
      let flags = 0;
      if (key & ON_LOWER && read < lower.length) {
        if (point < lower[read]) return DEAD;
        if (point === lower[read]) flags |= ON_LOWER;
      }
      if (key & ON_UPPER) {
        if (read === upper.length || point > upper[read]) return DEAD;
        if (point === upper[read]) flags |= ON_UPPER;
      }
      return flags ? ((read + 1) << FLAG_BITS) | flags : INSIDE;
    },
    accepts(key) {
      const read = key >> FLAG_BITS;
      if (key & ON_LOWER && (read < lower.length || gt !== undefined)) return false;
      return !(key & ON_UPPER && read === upper.length && lt !== undefined);
    },
  });
  return withoutDeadStates(automaton);
}
