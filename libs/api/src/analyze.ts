import { z } from 'zod';
import { parseRequest } from './parse-request.js';

const analyzeRequest = z.strictObject({
  text: z.string(),
  field: z.string().optional(),
  /** In place of `field`: a name or a chain, which the engine checks. */
  analyzer: z.unknown().optional(),
  /** Analyse it as a query, not as a document. */
  search: z.boolean().optional(),
  language: z.string().optional(),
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
