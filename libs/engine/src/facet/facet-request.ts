import { showValue } from '../schema/json-text.js';
import { checkApart, checkAtMost, checkKind, checkMembers, invalidRequest } from '../search/request-checks.js';
import type { FacetRequest, LabelFacetRequest, RangeFacetRequest } from './facet.js';
import { checkPath } from './paths.js';
import { BOUND_KINDS } from './value-range.js';

export const DEFAULT_LABELS = 10;

const MAX_FACETS = 256;
const MAX_RANGES = 1024;
const SHARED_KINDS = { field: 'string', sideways: 'boolean' } as const;

export type Facets = Readonly<Record<string, FacetRequest>>;

export const facetSubject = (name: string): string => `The facet ${showValue(name)}`;

export function isRangeFacet(request: FacetRequest): request is RangeFacetRequest {
  return (request as Partial<RangeFacetRequest> | null)?.ranges !== undefined;
}

/** Checks all that can be checked without a schema, and gives each facet with its name. */
export function checkFacets(facets: Facets = {}): [string, FacetRequest][] {
  checkKind('"facets"', facets, 'object');
  const named = Object.entries(facets);
  checkAtMost('facets', named.length, MAX_FACETS);
  for (const [name, request] of named) {
    if (isRangeFacet(request)) checkRangeFacet(facetSubject(name), request);
    else checkLabelFacet(facetSubject(name), request);
  }
  return named;
}

function checkRangeFacet(subject: string, request: RangeFacetRequest): void {
  checkMembers(subject, request, { ...SHARED_KINDS, ranges: 'array', expression: 'string' });
  checkApart(subject, request, 'expression', ['field']);
  checkAtMost('ranges in one facet', request.ranges.length, MAX_RANGES);
  for (const range of request.ranges) {
    checkMembers(`${subject}'s range`, range, { label: 'string', ...BOUND_KINDS });
    if (range.label === undefined) throw invalidRequest(`${subject} has a range with no "label".`);
  }
}

function checkLabelFacet(subject: string, request: LabelFacetRequest): void {
  checkMembers(subject, request, {
    ...SHARED_KINDS,
    limit: 'count',
    order: ['count', 'label'],
    after: 'scalar',
    minCount: 'count',
    labels: 'array',
    path: 'strings',
    separator: 'string',
    leastOnly: 'boolean',
    countLabels: 'boolean',
  });
  checkApart(subject, request, 'labels', ['limit', 'order', 'after', 'minCount']);
  checkApart(subject, request, 'path', ['leastOnly']);
  checkPath(subject, request);
  if (request.minCount === 0) throw invalidRequest(`${subject}'s "minCount" must be at least 1.`);
  if (request.after !== undefined && request.order !== 'label') {
    throw invalidRequest(`${subject} has an "after", so its "order" must be "label".`);
  }
}
