// A hierarchy is a keyword field whose values are paths, such as `birds/finches/ground`.
import type { Query } from '../query/query.js';
import { invalidRequest } from '../search/request-checks.js';
import type { Segment } from '../segment/segment.js';
import { compareValues } from '../sort/field-value.js';
import { labelsOf, type Labels } from '../sort/labels.js';
import { RankedLabels } from '../sort/ranked-labels.js';
import { cachedTable } from '../sort/segment-table.js';
import type { FieldValue } from '../sort/sort.js';

export interface Path {
  readonly path?: readonly string[];
  readonly separator?: string;
}

const DEFAULT_SEPARATOR = '/';

export function checkPath(subject: string, { path, separator }: Path): void {
  if (separator === '') throw invalidRequest(`${subject} has an empty "separator".`);
  if (separator !== undefined && !path) throw invalidRequest(`${subject} has a "separator" but no "path".`);
}

/** The documents at the path or below it. */
export function pathQuery(field: string, { path = [], separator = DEFAULT_SEPARATOR }: Path): Query {
  if (path.length === 0) return { type: 'exists', field };
  const term = path.join(separator);
  return {
    type: 'boolean',
    should: [
      { type: 'term', field, term },
      { type: 'prefix', field, prefix: term + separator },
    ],
  };
}

/** The path's children in one segment. A child's terms need not be neighbours: `a-b` lies between `a` and `a/b`. */
export function childLabels(
  segment: Segment,
  field: string,
  { path = [], separator = DEFAULT_SEPARATOR }: Path,
): Labels {
  const prefix = path.map((part) => part + separator).join('');
  const span = (terms: Labels): [number, number] => {
    const [from] = terms.locate(prefix);
    let to = from;
    while (to < terms.size && (terms.at(to) as string).startsWith(prefix)) to++;
    return [from, to];
  };
  const rename = (term: FieldValue): string => (term as string).slice(prefix.length).split(separator, 1)[0];
  return new RankedLabels(labelsOf(segment, field, 'keyword'), { compare: compareValues, span, rename }, (build) =>
    cachedTable(segment, `children ${JSON.stringify([field, prefix, separator])}`, build),
  );
}
