import { crc32 } from 'node:zlib';
import { ApiError, decodePlainData, encodePlainData, exactJson, type CheckedSearchRequest } from '@skerry/api';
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
const sortValues = z.array(
  z.union([z.string(), z.bigint(), z.boolean(), z.null(), z.custom<number>((value) => typeof value === 'number')]),
);
const encodedCursor = z.tuple([z.string(), count, count, z.number().or(z.nan()), count, count, sortValues.optional()]);

/** Stands before a dot, and the encoded cursor after it. A cursor may cross releases during a rolling upgrade. */
const FORMAT = 1;

/** Stands for all that decides which hits there are and their order. The rest may change from page to page. */
function fingerprint(indexUid: string, request: CheckedSearchRequest): string {
  const { query, filter, syntax, operator, prefixLast, sort, drillDown, virtualFields } = request;
  const ranking = [query, filter, syntax ?? 'lucene', operator, prefixLast ?? false, sort, drillDown, virtualFields];
  // It only catches mistakes: whoever forges a cursor gets hits that the same key could have asked for.
  return crc32(indexUid + exactJson(ranking)).toString(36);
}

export function encodeCursor(
  { generation, seen, after }: Cursor,
  indexUid: string,
  request: CheckedSearchRequest,
): string {
  const parts = [fingerprint(indexUid, request), generation, seen, after.score, after.place, after.doc, after.sort];
  return `${FORMAT}.${encodePlainData(parts).toString('base64url')}`;
}

function parse(text: string): z.output<typeof encodedCursor> {
  const [, format, encoded = ''] = /^([1-9]\d{0,3})\.(.*)$/.exec(text) ?? [];
  if (Number(format) > FORMAT) {
    const versions = `has format ${format}, and this skerry reads up to format ${FORMAT}`;
    throw new ApiError('invalid-cursor', `The cursor ${versions}. Start the search again, or upgrade skerry.`);
  }
  try {
    return encodedCursor.parse(decodePlainData(Buffer.from(encoded, 'base64url')));
  } catch {
    throw new ApiError('invalid-cursor', 'The cursor is not one that a search gave. Pass it on unchanged.');
  }
}

export function decodeCursor(text: string, indexUid: string, request: CheckedSearchRequest): Cursor {
  const [print, generation, seen, score, place, doc, sort] = parse(text);
  if (print !== fingerprint(indexUid, request)) {
    throw new ApiError(
      'invalid-cursor',
      'The cursor belongs to another index, or to a search with other matches or another order.',
    );
  }
  if (request.generation !== undefined && request.generation !== generation) {
    throw new ApiError('invalid-cursor', `The cursor is for generation ${generation}, not ${request.generation}.`);
  }
  return { generation, seen, after: { score, place, doc, sort } };
}
