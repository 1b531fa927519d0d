export const DATE_RESOLUTIONS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'millisecond'] as const;

export type DateResolution = (typeof DATE_RESOLUTIONS)[number];

const MILLISECONDS = { day: 86_400_000n, hour: 3_600_000n, minute: 60_000n, second: 1000n, millisecond: 1n };

/** The start, in UTC, of the year, day or other unit that holds the instant. Undefined past a `Date`'s range. */
export function roundDown(instant: bigint, resolution: DateResolution): bigint | undefined {
  if (resolution === 'millisecond') return instant;
  const date = new Date(Number(instant));
  if (resolution === 'year') date.setUTCMonth(0, 1);
  if (resolution === 'month') date.setUTCDate(1);
  if (Number.isNaN(date.getTime())) return undefined;
  const unit = MILLISECONDS[resolution === 'year' || resolution === 'month' ? 'day' : resolution];
  const time = BigInt(date.getTime());
  return time - (((time % unit) + unit) % unit);
}
