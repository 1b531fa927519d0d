import type { Query } from '../query/query.js';
import { showValue } from '../schema/json-text.js';
import { checkKind, checkMembers, invalidRequest } from '../search/request-checks.js';
import type { SearchFields } from '../search/search-fields.js';
import { checkValue, VALUE_TYPES } from '../sort/field-value.js';
import type { DrillDown, ValueRange } from './facet.js';
import { checkPath, pathQuery } from './paths.js';
import { BOUND_KINDS, numericBounds, RANGE_TYPES } from './value-range.js';

const CHOICES = ['value', 'path', 'range', 'query'] as const;

const subjectOf = ({ field }: DrillDown): string => `The drill-down on ${showValue(field)}`;

/** Checks all that can be checked without a schema. */
export function checkDrillDowns(drillDowns: readonly DrillDown[] = []): readonly DrillDown[] {
  checkKind('"drillDown"', drillDowns, 'array');
  for (const drillDown of drillDowns) {
    checkMembers('A drill-down', drillDown, {
      field: 'string',
      value: 'scalar',
      path: 'strings',
      separator: 'string',
      range: 'object',
      query: 'object',
    });
    if (drillDown.field === undefined) throw invalidRequest('A drill-down needs a "field".');
    if (CHOICES.filter((choice) => drillDown[choice] !== undefined).length !== 1) {
      throw invalidRequest(`${subjectOf(drillDown)} needs exactly one of "value", "path", "range" and "query".`);
    }
    checkPath(subjectOf(drillDown), drillDown);
  }
  return drillDowns;
}

/** One filter for each field that is drilled into. */
export function drillDownFilters(
  drillDowns: readonly DrillDown[] | undefined,
  fields: SearchFields,
): Map<string, Query> {
  const choices = new Map<string, Query[]>();
  for (const drillDown of checkDrillDowns(drillDowns)) {
    const ofField = choices.get(drillDown.field) ?? [];
    ofField.push(queryOf(drillDown, fields));
    choices.set(drillDown.field, ofField);
  }
  return new Map(
    [...choices].map(([field, should]) => [field, should.length > 1 ? { type: 'boolean', should } : should[0]]),
  );
}

function queryOf(drillDown: DrillDown, fields: SearchFields): Query {
  const { field, value, path, range, query } = drillDown;
  const subject = subjectOf(drillDown);
  if (range) return rangeQuery(subject, field, range, fields);
  if (query) {
    if (!fields.isVirtual(field)) fields.typeOf(field, 'A drill-down', [...VALUE_TYPES, 'text', 'geo']);
    return query;
  }
  if (path) {
    fields.typeOf(field, 'A path', ['keyword']);
    return pathQuery(field, drillDown);
  }
  const type = fields.typeOf(field, 'A drill-down by value', VALUE_TYPES);
  checkValue(subject, type, value);
  if (typeof value === 'string') return { type: 'term', field, term: value };
  const bound = typeof value === 'boolean' ? Number(value) : value;
  return { type: 'range', field, gte: bound, lte: bound };
}

function rangeQuery(subject: string, field: string, range: ValueRange, fields: SearchFields): Query {
  checkMembers(`${subject}'s range`, range, BOUND_KINDS);
  const virtual = fields.expressions.virtualField(field);
  if (!virtual) {
    const type = fields.typeOf(field, 'A drill-down by range', RANGE_TYPES);
    return { type: 'range', field, ...numericBounds(subject, type, range) };
  }
  if (virtual.needsScores) throw invalidRequest(`${subject} is a filter, so the virtual field cannot use "_score".`);
  const bounds = Object.entries(numericBounds(subject, 'double', range)).map(([side, bound]) => [side, Number(bound)]);
  return {
    type: 'expressionRange',
    expression: fields.virtualFields[field],
    virtualFields: fields.virtualFields,
    ...(Object.fromEntries(bounds) as Record<string, number>),
  };
}
