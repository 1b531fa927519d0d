import { classesAround, codePointsOf } from './alphabet.js';
import { DEAD, type Automaton } from './automaton.js';
import { determinize } from './determinize.js';
import { RegexpBuilder } from './regexp-builder.js';

const ANY_CHARACTER = -1;
const ANY_STRING = -2;
const STAR = 0x2a;
const QUESTION_MARK = 0x3f;
const BACKSLASH = 0x5c;

/** One bit for each symbol and one for the end must fit a small integer. */
const MAX_BIT_PARALLEL_SYMBOLS = 29;

export function wildcardAutomaton(pattern: string): Automaton {
  const symbols = symbolsOf(pattern);
  return symbols.length <= MAX_BIT_PARALLEL_SYMBOLS ? fromBitSets(symbols) : fromExpression(symbols);
}

/** Code points, `ANY_CHARACTER` and `ANY_STRING`, the last never twice in a row. */
function symbolsOf(pattern: string): number[] {
  const points = codePointsOf(pattern);
  const symbols: number[] = [];
  for (let at = 0; at < points.length; at++) {
    const point = points[at];
    if (point === BACKSLASH && at + 1 < points.length) symbols.push(points[++at]);
    else if (point === QUESTION_MARK) symbols.push(ANY_CHARACTER);
    else if (point !== STAR) symbols.push(point);
    else if (symbols.at(-1) !== ANY_STRING) symbols.push(ANY_STRING);
  }
  return symbols;
}

/** A state is the set of places in the pattern that the text so far can have reached. */
function fromBitSets(symbols: number[]): Automaton {
  const placesOf = (symbol: number): number => {
    let places = 0;
    for (let place = 0; place < symbols.length; place++) if (symbols[place] === symbol) places |= 1 << place;
    return places;
  };
  const classStarts = classesAround(symbols);
  const stars = placesOf(ANY_STRING);
  const questionMarks = placesOf(ANY_CHARACTER);
  const matching: number[] = [];
  for (const start of classStarts) matching.push(questionMarks | placesOf(start));

  const settle = (places: number): number => {
    const reached = places & stars;
    if (reached === 0) return places || DEAD;
    // Whatever an earlier place can still match, the last star reached can too.
    const lastStar = 1 << (31 - Math.clz32(reached));
    return (places & -lastStar) | (lastStar << 1);
  };
  return determinize(classStarts, {
    start: settle(1),
    step: (places, characterClass) => settle(((places & matching[characterClass]) << 1) | (places & stars)),
    accepts: (places) => places >> symbols.length !== 0,
  });
}

function fromExpression(symbols: number[]): Automaton {
  const make = new RegexpBuilder();
  const parts = symbols.map((symbol) => {
    if (symbol === ANY_STRING) return make.anyString;
    return symbol === ANY_CHARACTER ? make.anyCharacter : make.range(symbol, symbol);
  });
  return make.toAutomaton(make.sequence(parts));
}
