export interface SizedSegment {
  readonly place: number;
  readonly maxDoc: number;
}

/**
 * Deals segments into at most `threads` parts of about equal size, and gives each part's places.
 * A part under `minDocuments` would cost more in messages than it saves, so there are fewer parts instead.
 */
export function splitView(segments: readonly SizedSegment[], threads: number, minDocuments: number): number[][] {
  const largestFirst = segments.toSorted((a, b) => b.maxDoc - a.maxDoc);
  for (let count = Math.min(threads, segments.length); count > 1; count--) {
    const parts = Array.from({ length: count }, () => ({ documents: 0, places: [] as number[] }));
    for (const { place, maxDoc } of largestFirst) {
      const smallest = parts.reduce((least, part) => (part.documents < least.documents ? part : least));
      smallest.documents += maxDoc;
      smallest.places.push(place);
    }
    if (parts.every((part) => part.documents >= minDocuments)) return parts.map((part) => part.places);
  }
  return [segments.map((segment) => segment.place)];
}
