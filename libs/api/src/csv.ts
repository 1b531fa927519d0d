import { z } from 'zod';
import { parseRequest } from './parse-request.js';
import { booleanParameter, integerParameter, textParameter } from './query-string.js';
import type { WriteOptions } from './writes.js';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

/** What a CSV file may leave open. Whatever is absent is judged from the file. */
export interface CsvOptions {
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
  readonly dates?: DateOrder;
  /** The line on which the header starts, from 1. */
  readonly header?: number;
}

const DELIMITERS = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['\\t', '\t'],
]);

const bulkParameters = z.strictObject({
  wait: booleanParameter.default(false),
  delimiter: textParameter
    .transform((text) => DELIMITERS.get(text) ?? text)
    .refine((text) => /^[\t!#-~]$/.test(text), 'expected comma, semicolon, tab or one ASCII sign')
    .optional(),
  decimal: z.enum(DECIMAL_MARKS).optional(),
  dates: z.enum(DATE_ORDERS).optional(),
  header: integerParameter.optional(),
});

export function parseBulkParameters(parameters: unknown): WriteOptions & CsvOptions {
  return parseRequest(bulkParameters, parameters);
}
