import type { DrillDown, FacetRequest, FacetResult, FieldValue, ValueRange } from '@skerry/engine';
import { z } from 'zod';
import { SEPARATOR, type Field } from '../fields/field.js';
import { expectedBy, labelOf, scalarOfText } from '../fields/values.js';
import { count, exactNumber, flag, NO_EFFECT, object } from '../protocol/parameters.js';
import { refusal, shown } from '../protocol/refusal.js';
import { boundOf } from './field-queries.js';
import { queryParameter } from './query-classes.js';
import type { QueryReader } from './query-reader.js';
import { checkLimit, type Scope } from './scope.js';

const bound = z.union([exactNumber, z.string()]);
const range = { min: bound, max: bound, minInclusive: z.boolean(), maxInclusive: z.boolean() };
const labelOrPath = z.union([z.string(), z.array(z.string())]);

export const facetParameters = object({
  dim: z.string().describe('The field to count'),
  topN: count(1).default(7).describe('How many labels to give'),
  path: labelOrPath.optional().describe('Counts the children of this path. Default: the root'),
  labels: z.array(z.string()).optional().describe('Counts just these'),
  numericRanges: z
    .array(object({ label: z.string(), ...range }))
    .min(1)
    .optional(),
  useOrdsCache: flag(false).describe(NO_EFFECT),
});

export const drillDownParameters = object({
  field: z.string(),
  value: labelOrPath.optional().describe('A label, or a list that is one path'),
  numericRange: object({ label: z.string().optional(), ...range }).optional(),
  query: queryParameter.optional(),
});

/** One facet of a search, and how its answer is written. */
export interface Facet {
  readonly request: FacetRequest;
  answer(result: FacetResult): object | null;
}

function rangeOf(field: Field, given: z.output<z.ZodObject<typeof range>>, path: string): ValueRange {
  if (field.facet !== 'numericRange' && field.type !== 'virtual') {
    throw refusal(path, `field "${field.name}" was not registered with facet=numericRange`);
  }
  return {
    [given.minInclusive ? 'gte' : 'gt']: boundOf(field, given.min, `${path} > min`),
    [given.maxInclusive ? 'lte' : 'lt']: boundOf(field, given.max, `${path} > max`),
  };
}

function checkHasLabels({ facet, name }: Field, path: string): void {
  if (facet !== 'flat' && facet !== 'hierarchy')
    throw refusal(path, `field "${name}" was not registered with facet=flat or hierarchy`);
}

function valueOf(field: Field, label: string, path: string): FieldValue {
  const value = field.facet === 'hierarchy' ? label : scalarOfText(field, label);
  if (value === undefined) throw refusal(path, `could not parse the label ${shown(label)} as ${expectedBy(field)}`);
  return value;
}

export function readFacet(given: z.output<typeof facetParameters>, { fields, host }: Scope, path: string): Facet {
  const { dim, topN, labels, numericRanges } = given;
  const field = fields.get(dim, `${path} > dim`);
  const answer = (top: number, childCount: number, { counts }: FacetResult, names: readonly string[]) => ({
    counts: [['top', top], ...counts.map((each, index) => [names[index], each.count])],
    childCount,
  });

  if (numericRanges) {
    if (labels ?? given.path) throw refusal(`${path} > numericRanges`, 'cannot be given with labels or path');
    const ranges = numericRanges.map((each, i) => ({
      label: each.label,
      ...rangeOf(field, each, `${path} > numericRanges[${i}]`),
    }));
    const names = ranges.map(({ label }) => label);
    return {
      request: { field: field.valuesKey, ranges },
      answer: (result) => answer(result.total, ranges.length, result, names),
    };
  }

  checkHasLabels(field, `${path} > dim`);
  const parent = [given.path ?? []].flat();
  const isHierarchy = field.facet === 'hierarchy';
  // A flat field's label has no children.
  if (!isHierarchy && parent.length > 0) return { request: { field: field.valuesKey, labels: [] }, answer: () => null };
  const counted = { field: field.valuesKey, ...(isHierarchy && { path: parent, separator: SEPARATOR }) };
  if (labels) {
    checkLimit(host, labels.length, `${path} > labels`);
    const request = { ...counted, labels: labels.map((label, i) => valueOf(field, label, `${path} > labels[${i}]`)) };
    return { request, answer: (result) => answer(-1, -1, result, labels) };
  }
  // Clients ask for all labels with a huge topN, so only an answer that really is too long is refused.
  const request = { ...counted, limit: Math.min(topN, host.settings.maxLimit + 1), countLabels: true };
  return {
    request,
    answer(result) {
      if (result.counts.length === 0) return null;
      checkLimit(host, Math.min(topN, result.labelCount!), `${path} > topN`);
      const names = result.counts.map(({ value }) => labelOf(field, value));
      return answer(field.isMultiValued ? -1 : result.total, result.labelCount!, result, names);
    },
  };
}

export async function readDrillDown(
  { field: name, value, numericRange, query }: z.output<typeof drillDownParameters>,
  { fields }: Scope,
  queries: QueryReader,
  path: string,
): Promise<DrillDown> {
  const field = fields.get(name, `${path} > field`);
  const key = field.valuesKey;
  if ([value, numericRange, query].filter((choice) => choice !== undefined).length !== 1) {
    throw refusal(path, 'give exactly one of value, numericRange and query');
  }
  if (numericRange) return { field: key, range: rangeOf(field, numericRange, `${path} > numericRange`) };
  if (query !== undefined) return { field: key, query: await queries.object(query, `${path} > query`, name) };
  checkHasLabels(field, `${path} > field`);
  const parts = [value ?? []].flat();
  if (field.facet === 'hierarchy') return { field: key, path: parts, separator: SEPARATOR };
  if (parts.length === 1) return { field: key, value: valueOf(field, parts[0]!, `${path} > value`) };
  return { field: key, query: parts.length === 0 ? { type: 'exists', field: key } : { type: 'none' } };
}
