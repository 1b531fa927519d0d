import type { IndexStatus, SearchHit } from '@skerry/client';
import { plainText } from '../text/format.js';
import { type Run, runsOf } from '../text/runs.js';
import type { Facet } from './facets.js';

/** How the page presents one index. */
export interface Profile {
  /** What one document is called. */
  readonly noun: string;
  readonly facets: readonly Facet[];
  /** Beside the best match. Each `key` is the API's own. */
  readonly sorts: readonly { readonly key: string; readonly label: string }[];
  /** The order when nothing is typed. Default: the index's own. */
  readonly browsingSort?: string;
  /** The fields in which matches can be marked. */
  readonly markedFields: readonly string[];
  /** The fields whose words are suggested. */
  readonly suggestedFields: readonly string[];
  /** The field that is the document's text, if one is. The others are then its details. */
  readonly bodyField?: string;
  /** Queries that show what can be typed. */
  readonly examples: readonly string[];
  readonly summarize: (hit: SearchHit) => Summary;
}

/** What stands for a document in a list, and above its text. */
export interface Summary {
  readonly title: readonly Run[];
  /** The fields that it shows, and so no snippet needs to. */
  readonly shownFields: readonly string[];
  readonly subtitle?: readonly Run[];
  /** A file's extension. */
  readonly badge?: string;
  /** Whether its text is best shown in letters of one width. */
  readonly isSource?: boolean;
  /** Whether its snippets hold Markdown's signs. */
  readonly isMarkdown?: boolean;
  readonly facts: readonly { readonly label?: string; readonly runs: readonly Run[] }[];
  /** Stands in for a snippet when there is none. */
  readonly opening?: string;
}

/** The text fields, and the keywords that bare words search. */
export function markableFields({ fields, defaultFields }: IndexStatus): string[] {
  const defaults = defaultFields.map(withoutBoost);
  return Object.entries(fields)
    .filter(([name, { type }]) => type === 'text' || (type === 'keyword' && defaults.includes(name)))
    .filter(([, { stored }]) => stored !== false)
    .map(([name]) => name);
}

export const withoutBoost = (defaultField: string): string => defaultField.replace(/\^[\d.]+$/, '');

/** A field may be named `constructor`, or anything else that every object has. */
export const own = <T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined;

/** A short field's whole value, or its values with commas between, with the matches marked. */
export function markedValue(hit: SearchHit, field: string): Run[] {
  const passages = own(hit.passages, field) ?? [];
  const values = [own(hit.document, field)].flat().map(plainText).filter(Boolean);
  return values.flatMap((text, i) => {
    const passage = passages.find(({ start, text: part }) => text.startsWith(part, start));
    return [...(i > 0 ? [{ text: ', ' }] : []), ...(passage ? runsOf({ ...passage, start: 0, text }) : [{ text }])];
  });
}
