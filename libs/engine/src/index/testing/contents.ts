import { IndexSearcher } from '../../search/index-searcher.js';
import type { Directory } from '../directory.js';
import { IndexReader } from '../index-reader.js';

const PARENTS = { type: 'boolean', must: [{ type: 'all' }], mustNot: [{ type: 'exists', field: '_child' }] };

/** Every live document with its children, in id order, as a search finds them. */
export function documentsOf(reader: IndexReader) {
  const { hits } = new IndexSearcher(reader).search(PARENTS, { limit: reader.maxDoc });
  return hits.map((hit) => reader.document(hit, { lazy: true })).sort(byId);
}

export const byId = (a, b) => (a.id < b.id ? -1 : 1);

/** The documents of the last commit, whose every segment is verified. */
export async function committedDocuments(directory: Directory) {
  const reader = await IndexReader.open(directory);
  try {
    for (const { segment } of reader.leaves) segment.verify();
    return documentsOf(reader);
  } finally {
    reader.close();
  }
}
