import { ApiError, problemOf } from '@skerry/api';
import { FILES_INDEX } from '@skerry/store';
import type { Requester } from '../requester.js';
import type { StandInContext } from '../stand-in.js';
import { type FilePlace, placeOf, type Root } from './roots.js';
import { type MatchedFile, type Term, termsOf } from './terms.js';

export interface Lookup extends Pick<StandInContext, 'reads' | 'settings'> {
  /** Without them, a file's name is its id. */
  readonly roots: readonly Root[] | undefined;
}

/** The terms whose keys equal or contain `term`. */
export async function lookUp(
  { reads, settings, roots }: Lookup,
  term: string,
  exact: boolean,
  { caller, hold }: Requester,
): Promise<Term[]> {
  const { miniTextIndexerIndex: index = FILES_INDEX, maxAnswerBytes, searchTimeoutMs } = settings;
  const files: MatchedFile[] = [];
  let bytes = 0;

  // The last file may hold the first key, so nothing can be sent until all is known.
  function take(id: string, matches: MatchedFile['matches']): void {
    const place: FilePlace | undefined = roots ? placeOf(id, roots) : { root: 0, path: id, wholePath: id };
    if (!place) return;
    const name = settings.miniTextIndexerFullPaths ? place.wholePath : place.path;
    const keys = new Set(matches.map(({ key }) => key)).size;
    bytes += Buffer.byteLength(JSON.stringify(matches)) + keys * Buffer.byteLength(name);
    if (bytes > maxAnswerBytes) {
      const limit = `${maxAnswerBytes} bytes (--max-answer-bytes)`;
      throw new ApiError('limit-exceeded', `The matches of this term take over ${limit}. Ask for a longer term.`);
    }
    hold(bytes);
    files.push({ ...place, name, matches });
  }

  try {
    await reads.matches(index, { term, exact }, { ...caller, deadline: Date.now() + searchTimeoutMs }, take);
  } catch (error) {
    // With no root to scan, no index is made.
    if (roots?.length !== 0 || problemOf(error).code !== 'index-not-found') throw error;
  }
  return termsOf(files, { wholeMatch: settings.miniTextIndexerWholeMatch });
}
