import type { SearchHit, SearchResponse } from '@skerry/api';

/** `object`, which has at least one member, with one more whose value is already JSON. */
const withMember = (object: object, key: string, json: string) =>
  `${JSON.stringify(object).slice(0, -1)},"${key}":${json}}`;

const hitJson = ({ document, ...hit }: SearchHit<string>) => withMember(hit, 'document', document);

/** Splices the documents in as text: parsing them would cost time, and round their 64-bit numbers. */
export function searchJson({ hits, ...response }: SearchResponse<string>): string {
  return withMember(response, 'hits', `[${hits.map(hitJson).join(',')}]`);
}
