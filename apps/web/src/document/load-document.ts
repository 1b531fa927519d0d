import type { Explanation, Failure, IndexClient, IndexStatus, Passage, SearchHit } from '@skerry/client';
import { own, type Profile } from '../profile/profile.js';
import { queryOf, type Search } from '../search/search-request.js';
import { fieldLabel, plainText } from '../text/format.js';
import { type Part, partsOf, type Section } from './parts.js';

export interface DocumentSource {
  readonly id: string;
  readonly index: IndexClient;
  readonly status: IndexStatus;
  readonly profile: Profile;
  readonly search: Pick<Search, 'query' | 'syntax'>;
}

export interface LoadedDocument {
  readonly hit: SearchHit;
  /** The body if the index has one, and otherwise every field. */
  readonly text: readonly Part[];
  /** The fields beside a body. */
  readonly details: readonly Part[];
  /** Whether `text` is only the best passages. */
  readonly isExcerpt: boolean;
  /** Why there is no body. */
  readonly failure?: Failure;
}

/** A larger file's text is fetched only when it is asked for. */
const LARGE_FILE_BYTES = 20_000_000;
const EXCERPTS = { maxSnippets: 100, snippetLength: 400 };

const withId = (id: string) => ({ type: 'term', field: 'id', term: id });

const inTextOrder = (a: Passage, b: Passage) => a.value - b.value || a.start - b.start;

function sectionOf(hit: SearchHit, field: string): Section {
  const text = plainText(own(hit.document, field));
  const passages = own(hit.passages, field) ?? [{ value: 0, start: 0, end: text.length, text, marks: [] }];
  return { label: fieldLabel(field), passages };
}

/** It filters by id and does not search, so that a link still opens a document that its query no longer finds. */
export async function loadDocument(
  { id, index, status, profile, search }: DocumentSource,
  wantsAll: boolean,
  signal: AbortSignal,
): Promise<LoadedDocument | 'missing'> {
  const { bodyField, markedFields } = profile;
  const marking = { offsets: true, query: queryOf(search) };
  const others = Object.entries(status.fields).filter(([field, { stored }]) => field !== bodyField && stored !== false);
  const highlight = markedFields
    .filter((field) => field !== bodyField)
    .map((field) => ({ field, whole: true, ...marking }));
  const request = { filter: withId(id), limit: 1, return: others.map(([field]) => field), highlight };
  const [hit] = (await index.search(request, { signal })).hits;
  if (!hit) return 'missing';

  const fields = Object.keys(hit.document).map((field) => sectionOf(hit, field));
  if (bodyField === undefined) return { hit, text: partsOf(fields), details: [], isExcerpt: false };

  const isExcerpt = !wantsAll && Number(hit.document.size) > LARGE_FILE_BYTES;
  const body = { field: bodyField, ...marking, ...(isExcerpt ? EXCERPTS : { whole: true }) };
  const { hits } = await index.search({ ...request, return: [], highlight: [body] }, { signal });
  const text = partsOf([{ passages: own(hits[0]?.passages, bodyField)?.toSorted(inTextOrder) ?? [] }]);
  const [failure] = text.length === 0 ? await index.failures({ id, signal }) : [];
  return { hit, text, details: partsOf(fields), isExcerpt, failure };
}

export async function loadExplanation(
  { id, index, search }: DocumentSource,
  signal: AbortSignal,
): Promise<Explanation | undefined> {
  const request = { query: queryOf(search), filter: withId(id), limit: 1, return: [], explain: true };
  return (await index.search(request, { signal })).hits[0]?.explanation;
}
