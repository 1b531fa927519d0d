import { classesAround, classOf, codePointsOf } from './alphabet.js';
import type { Automaton } from './automaton.js';
import { TableBuilder } from './table-builder.js';

export function prefixAutomaton(prefix: string): Automaton {
  const points = codePointsOf(prefix);
  const classStarts = classesAround(points);
  const table = new TableBuilder(classStarts);
  table.addLiteral(points.map((point) => classOf(classStarts, point)));
  table.addState(1, points.length);
  return table.finish();
}
