import { automatonFor } from '../automaton/compile.js';
import { runAutomaton } from '../automaton/run.js';
import { showValue } from '../schema/json-text.js';
import type { Schema } from '../schema/schema.js';

const MAX_LISTED = 12;
const MAX_COMPARED_LENGTH = 100;

/** Says that there is no such field, and what may have been meant. */
export function describeUnknownField(schema: Schema, name: string): string {
  const names = schema.fieldNames.filter((known) => schema.field(known)?.type !== 'stored');
  const closest = closestName(names, name.toLowerCase().slice(0, MAX_COMPARED_LENGTH));
  const unknown = `There is no field ${showValue(name)}.`;
  if (closest !== undefined) return `${unknown} Did you mean ${showValue(closest)}?`;
  const listed = names.slice(0, MAX_LISTED).map(showValue).join(', ');
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return `${unknown} The fields are ${listed}${more}.`;
}

function closestName(names: string[], wanted: string): string | undefined {
  const automaton = automatonFor({ type: 'fuzzy', field: '', term: wanted, maxEdits: wanted.length > 4 ? 2 : 1 });
  const [similar] = names
    .map((name) => ({ name, rank: runAutomaton(automaton, name.toLowerCase()) }))
    .filter(({ rank }) => rank > 0)
    .sort((a, b) => a.rank - b.rank);
  return similar?.name ?? names.find((name) => name.toLowerCase().split('.').includes(wanted));
}
