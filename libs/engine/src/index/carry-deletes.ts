import { Deletions } from '../segment/deletions.js';

/**
 * Gives a merged segment the deletes that reached its sources while the merge ran, or `undefined` if none did.
 * `now` holds each source's present deletions, with `'all'` for one that has been dropped as wholly deleted.
 */
export function carryDeletes(
  merged: { readonly maxDoc: number; readonly docMaps: readonly Int32Array[] },
  now: readonly (Deletions | 'all' | undefined)[],
): Deletions | undefined {
  const carried = new Deletions(merged.maxDoc);
  merged.docMaps.forEach((docMap, source) => {
    const deleted = now[source];
    for (const doc of deleted === 'all' ? docMap.keys() : (deleted ?? [])) {
      if (docMap[doc] >= 0) carried.add(docMap[doc]);
    }
  });
  return carried.count > 0 ? carried : undefined;
}
