import { createHash } from 'node:crypto';
import { ApiError, type SearchRequest } from '@skerry/api';
import type { Hit } from '@skerry/engine';
import { z } from 'zod';

/** Where a page ended. It names nothing that is one replica's own, so any replica can go on from it. */
export interface Cursor {
  readonly generation: number;
  readonly after: Hit;
  /** Hits on the pages so far. */
  readonly seen: number;
}

const count = z.int().nonnegative();
const encodedCursor = z.tuple([z.string(), count, count, z.number(), count, count]);

const FINGERPRINT_LENGTH = 11;

/** Stands for all that decides which hits there are and their order. The rest may change from page to page. */
function fingerprint(indexUid: string, { query, filter, operator }: SearchRequest): string {
  const hash = createHash('sha256').update(JSON.stringify([indexUid, query, filter, operator]));
  return hash.digest('base64url').slice(0, FINGERPRINT_LENGTH);
}

export function encodeCursor({ generation, seen, after }: Cursor, indexUid: string, request: SearchRequest): string {
  const parts = [fingerprint(indexUid, request), generation, seen, after.score, after.place, after.doc];
  return Buffer.from(JSON.stringify(parts)).toString('base64url');
}

function parse(text: string): z.output<typeof encodedCursor> {
  try {
    return encodedCursor.parse(JSON.parse(Buffer.from(text, 'base64url').toString()));
  } catch {
    throw new ApiError('invalid-cursor', 'The cursor is not one that a search gave. Pass it on unchanged.');
  }
}

export function decodeCursor(text: string, indexUid: string, request: SearchRequest): Cursor {
  const [print, generation, seen, score, place, doc] = parse(text);
  if (print !== fingerprint(indexUid, request)) {
    throw new ApiError('invalid-cursor', 'The cursor belongs to another index, query, filter or operator.');
  }
  if (request.generation !== undefined && request.generation !== generation) {
    throw new ApiError('invalid-cursor', `The cursor is for generation ${generation}, not ${request.generation}.`);
  }
  return { generation, seen, after: { score, place, doc } };
}
