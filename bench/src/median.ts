/** Of an even number of values, the higher of the middle two, so that it is one that was measured. */
export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
