import type { PatternMatch } from '@skerry/api';
import { foldKey } from '@skerry/store';

export interface MatchedFile {
  /** Which root it is below. */
  readonly root: number;
  /** Below that root. */
  readonly path: string;
  readonly name: string;
  readonly matches: readonly (PatternMatch & { readonly key: string })[];
}

interface TermDocument {
  readonly documentName: string;
  readonly matches: { readonly location: number; readonly match: string; readonly captures: readonly string[] }[];
}

export interface Term {
  readonly key: string;
  readonly documents: TermDocument[];
}

function sortedByBytes<T>(items: Iterable<T>, textOf: (item: T) => string): T[] {
  return Array.from(items, (item) => ({ item, bytes: Buffer.from(textOf(item)) }))
    .sort((a, b) => a.bytes.compare(b.bytes))
    .map(({ item }) => item);
}

/** A walk enters the folder `a` before it meets `a.js`, so a slash has to come before every other byte. */
function inScanOrder(files: readonly MatchedFile[]): MatchedFile[] {
  return sortedByBytes(files, ({ path }) => path.replaceAll('/', '\0')).sort((a, b) => a.root - b.root);
}

/** Files the matches under their keys, which ascend in lower case and are spelled as the scan first meets them. */
export function termsOf(files: readonly MatchedFile[], { wholeMatch }: { wholeMatch: boolean }): Term[] {
  const terms = new Map<string, Term>();
  for (const { name: documentName, matches } of inScanOrder(files)) {
    const documents = new Map<string, TermDocument>();
    for (const { key, offset: location, match, captures } of matches) {
      const folded = foldKey(key);
      let document = documents.get(folded);
      if (!document) {
        documents.set(folded, (document = { documentName, matches: [] }));
        if (!terms.has(folded)) terms.set(folded, { key, documents: [] });
        terms.get(folded)?.documents.push(document);
      }
      document.matches.push({ location, match, captures: wholeMatch ? [match, ...captures] : captures });
    }
  }
  return sortedByBytes(terms, ([folded]) => folded).map(([, term]) => term);
}
