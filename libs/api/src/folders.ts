import { z } from 'zod';
import { parseRequest } from './parse-request.js';

/** A folder that may be unmounted, and whose files therefore stay in the index. */
export interface AbsentFolder {
  readonly path: string;
  readonly files: number;
}

export interface FoldersStatus {
  /** Those that this process was given. */
  readonly folders: readonly string[];
  readonly absent: readonly AbsentFolder[];
}

export const forgetRequest = z.strictObject({
  path: z.string().describe('As `absent` lists it.'),
});

export function parseForgetRequest(body: unknown): { path: string } {
  return parseRequest(forgetRequest, body);
}
