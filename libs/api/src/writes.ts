import { z } from 'zod';
import { parseRequest } from './parse-request.js';
import { booleanParameter } from './query-string.js';

export const writeParameters = z.strictObject({
  wait: booleanParameter
    .default(false)
    .describe('Answer once the write is searchable, and not as soon as it is durable.'),
});

export interface WriteOptions {
  /** Answer only once the write is committed, and not as soon as it is durable. */
  readonly wait: boolean;
}

export interface WriteResponse {
  /** Pass this as a search's `minSequence` to see the write. */
  readonly sequence: number;
}

export interface RejectedLine {
  /** The line on which the record starts, from 1. */
  readonly line: number;
  readonly detail: string;
}

export interface BulkResponse extends WriteResponse {
  readonly accepted: number;
  readonly rejected: readonly RejectedLine[];
  /** How many more records were rejected than `rejected` lists. Absent when it lists all. */
  readonly rejectedOmitted?: number;
  /** What was decided about the records that their sender might not expect. */
  readonly notices?: readonly string[];
}

export function parseWriteParameters(parameters: unknown): WriteOptions {
  return parseRequest(writeParameters, parameters);
}

const noParameters = z.strictObject({});

/** For the routes that take no URL parameters. */
export function refuseParameters(parameters: unknown): void {
  parseRequest(noParameters, parameters);
}
