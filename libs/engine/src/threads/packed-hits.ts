// The commonest answer crosses from a search thread as one flat list. Cloning an object looks up each of its keys
// anew, which for ten hits costs as much as an easy search.
import type { FetchedHit, SearchRequest } from '../multi/searchable.js';
import { isPlainSearch } from '../search/search-options.js';
import type { TopHits } from '../search/top-hits.js';

/** The total, whether it is exact, and then the members of each hit. */
export type PackedHits = (number | string | boolean)[];

const HEAD_LENGTH = 2;
const HIT_LENGTH = 5;

/** Whether the answer will hold nothing but hits with their documents. */
export function canPackAnswerTo(request: SearchRequest | undefined): request is SearchRequest {
  return request?.fetch !== undefined && !request.fetch.highlight && !request.fetch.explain && isPlainSearch(request);
}

export function packHits({ total, totalExact, hits }: TopHits<FetchedHit>): PackedHits {
  const packed: PackedHits = [total, totalExact];
  for (const { score, place, doc, id, source } of hits) packed.push(score, place, doc, id, source);
  return packed;
}

export function unpackHits(packed: PackedHits): TopHits<FetchedHit> {
  const hits: FetchedHit[] = [];
  for (let at = HEAD_LENGTH; at < packed.length; at += HIT_LENGTH) {
    hits.push({
      score: packed[at] as number,
      place: packed[at + 1] as number,
      doc: packed[at + 2] as number,
      id: packed[at + 3] as string,
      source: packed[at + 4] as string,
    });
  }
  return { hits, total: packed[0] as number, totalExact: packed[1] as boolean };
}
