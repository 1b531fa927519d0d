import type { Bounds } from '../query/query.js';
import { SIDES } from '../query/rules.js';
import { parseIsoDate } from '../schema/iso-date.js';
import { showValue } from '../schema/json-text.js';
import { checkApart, invalidRequest } from '../search/request-checks.js';
import type { ValueRange } from './facet.js';

export type RangeType = 'long' | 'double' | 'date';

export const RANGE_TYPES: readonly RangeType[] = ['long', 'double', 'date'];
export const BOUND_KINDS = { gt: 'scalar', gte: 'scalar', lt: 'scalar', lte: 'scalar' } as const;

/** As in a query, a date in text is included or left out as a whole, whether it names a year or a second. */
export function numericBounds(subject: string, type: RangeType, range: ValueRange): Bounds<number | bigint> {
  checkApart(subject, range, 'gt', ['gte']);
  checkApart(subject, range, 'lt', ['lte']);
  const bounds = SIDES.filter((side) => range[side] !== undefined).map((side): [string, number | bigint] => {
    const bound = range[side];
    if (typeof bound === 'number' || typeof bound === 'bigint') return [side, bound];
    const span = type === 'date' && typeof bound === 'string' ? parseIsoDate(bound) : undefined;
    if (span) return [side, side === 'gte' || side === 'lt' ? span.first : span.last];
    const wanted = type === 'date' ? 'an ISO 8601 date or epoch milliseconds' : 'a number';
    throw invalidRequest(`${subject} has the bound ${showValue(bound)}, which is not ${wanted}.`);
  });
  return Object.fromEntries(bounds);
}
