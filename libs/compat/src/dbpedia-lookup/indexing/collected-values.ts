import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { ApiError } from '@skerry/api';
import { isTooLongForTerm } from '@skerry/engine/internal';
import { parseLong } from '../../java-long.js';
import type { IndexField } from './index-config.js';
import { type SparqlResults, valueIn } from './sparql-results.js';

/** A document's id, and then a field's name and a value in turn, in the order in which they arrived. */
export type Additions = [id: string, ...namesAndValues: string[]];

export interface RowCounts {
  readonly rows: number;
  /** Those in which a variable was unbound. */
  readonly skipped: number;
}

const shown = (text: string) => JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);

export function checkVariables({ name, documentVariable }: IndexField, { variables }: SparqlResults): void {
  const missing = [documentVariable, name].find((variable) => !variables.includes(variable));
  if (missing !== undefined)
    throw new ApiError('invalid-request', `The query of "${name}" does not select ?${missing}.`);
}

function checkRow(id: string, value: string, { name, type }: IndexField): void {
  const wrong = (problem: string) => new ApiError('invalid-document', `The "${name}" of ${shown(id)} ${problem}.`);
  if (isTooLongForTerm(id) || !id.isWellFormed())
    throw wrong('has no place, since that is too long or broken for an id');
  if (type === 'numeric' && parseLong(value) === undefined) throw wrong(`is ${shown(value)}, not a 64-bit integer`);
  if ((type === 'uri' || type === 'string') && isTooLongForTerm(value)) throw wrong(`is too long for the type ${type}`);
}

/** The rows of all of a run's queries, by document. So each is written once, and none before every row is checked. */
export class CollectedValues {
  private readonly documents = new Map<string, Additions>();

  add(field: IndexField, results: SparqlResults): RowCounts {
    if (results.rows.length > 0) checkVariables(field, results);
    let skipped = 0;
    for (const row of results.rows) {
      const [id, value] = [valueIn(row, field.documentVariable), valueIn(row, field.name)];
      if (!id || value === undefined) {
        skipped++;
        continue;
      }
      checkRow(id, value, field);
      const additions = this.documents.get(id);
      if (additions) additions.push(field.name, value);
      else this.documents.set(id, [id, field.name, value]);
    }
    return { rows: results.rows.length, skipped };
  }

  /** Writes each document's additions as a line of JSON. */
  save(path: string, maxRecordBytes: number): Promise<void> {
    return pipeline(this.lines(maxRecordBytes), createWriteStream(path));
  }

  private *lines(maxBytes: number): Generator<string> {
    for (const additions of this.documents.values()) {
      const line = JSON.stringify(additions);
      if (Buffer.byteLength(line) > maxBytes) {
        throw new ApiError(
          'too-large',
          `The document ${shown(additions[0])} is over ${maxBytes} bytes (--max-record-bytes).`,
        );
      }
      yield `${line}\n`;
    }
  }
}
