import { z } from 'zod';
import { parseRequest } from './parse-request.js';
import { integerParameter, textParameter } from './query-string.js';
import { type WriteOptions, writeParameters } from './writes.js';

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

export const bulkParameters = z.strictObject({
  ...writeParameters.shape,
  delimiter: textParameter
    .transform((text) => DELIMITERS.get(text) ?? text)
    .refine((text) => /^[\t!#-~]$/.test(text), 'expected comma, semicolon, tab or one ASCII sign')
    .optional()
    .describe('CSV: `comma`, `semicolon`, `tab` or one sign. Each CSV option that is absent is judged from the file.'),
  decimal: z.enum(DECIMAL_MARKS).optional().describe('CSV: the decimal mark, where 1.234 could be either.'),
  dates: z.enum(DATE_ORDERS).optional().describe('CSV: the order in dates, where 03/04/2025 could be either.'),
  header: integerParameter.optional().describe('CSV: the line that names the columns, from 1.'),
});

export function parseBulkParameters(parameters: unknown): WriteOptions & CsvOptions {
  return parseRequest(bulkParameters, parameters);
}
