import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { exactJson, parseJson } from '@skerry/api';
import type { Schema } from '@skerry/engine';
import { MAX_WHOLE_VALUE_LENGTH, wholeFieldOf } from '../field-types.js';
import { parseLong } from '../../java-long.js';
import { valuesOf } from '../search/results.js';
import type { Additions } from './collected-values.js';

const BATCH_CHARACTERS = 1024 * 1024;

/** The lines that the worker saved, a few at a time. */
export async function* readAdditions(path: string, batchSize: number): AsyncIterable<Additions[]> {
  const input = createReadStream(path);
  let batch: Additions[] = [];
  let characters = 0;
  try {
    for await (const line of createInterface({ input })) {
      batch.push(JSON.parse(line) as Additions);
      characters += line.length;
      if (batch.length < batchSize && characters < BATCH_CHARACTERS) continue;
      yield batch;
      batch = [];
      characters = 0;
    }
  } finally {
    input.destroy();
  }
  if (batch.length > 0) yield batch;
}

/**
 * The stored document with the additions, as JSON text: a new value goes after the old ones, and a number replaces the
 * old one. Undefined if nothing changes, so that a repeated run leaves the index and its statistics alone.
 */
export function withAdditions(stored: string | undefined, additions: Additions, schema: Schema): string | undefined {
  const [id] = additions;
  const members = new Map(Object.entries(stored === undefined ? { id } : (parseJson(stored, 'A document') as object)));
  for (let at = 1; at < additions.length; at += 2) {
    const [name, value] = [additions[at]!, additions[at + 1]!];
    const member: unknown = members.get(name);
    if (schema.field(name)?.type === 'long') members.set(name, parseLong(value));
    else members.set(name, (member instanceof Set ? member : new Set(valuesOf(member))).add(value));
  }
  for (const [name, member] of members) if (member instanceof Set) members.set(name, [...member]);
  const json = exactJson(Object.fromEntries(members));
  if (json === stored) return undefined;

  // These are not stored, so they have to be made again even for the fields that did not change.
  const wholeValues = [...members]
    .filter(([name]) => schema.field(wholeFieldOf(name)))
    .map(([name, member]) => {
      const short = valuesOf(member).filter(({ length }) => length <= MAX_WHOLE_VALUE_LENGTH);
      return `,${JSON.stringify(wholeFieldOf(name))}:${JSON.stringify(short)}`;
    });
  return `${json.slice(0, -1)}${wholeValues.join('')}}`;
}
