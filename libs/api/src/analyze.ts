import { z } from 'zod';
import { parseRequest } from './parse-request.js';

export const analyzeRequest = z.strictObject({
  text: z.string(),
  field: z.string().optional().describe("Use this field's analyzer."),
  analyzer: z.unknown().optional().describe('In place of `field`: the name of an analyzer, or a chain.'),
  search: z.boolean().optional().describe('Analyse the text as a query, not as a document.'),
  language: z.string().optional().describe("For a field that follows each document's language."),
});

export type AnalyzeRequest = z.output<typeof analyzeRequest>;

export interface AnalyzeResponse {
  readonly tokens: readonly {
    readonly term: string;
    readonly position: number;
    /** UTF-16 units into the text. */
    readonly start: number;
    readonly end: number;
    /** Absent if 1. */
    readonly positionLength?: number;
    readonly payload?: number;
  }[];
}

export function parseAnalyzeRequest(body: unknown): AnalyzeRequest {
  return parseRequest(analyzeRequest, body);
}
