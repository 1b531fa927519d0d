/** Of an even number of values, the higher of the middle two, so that it is one that was measured. */
export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** The median of each measure. They take turns, so that a slow minute of the machine falls on all of them. */
export async function mediansInTurns(measures: readonly (() => Promise<number>)[], rounds: number): Promise<number[]> {
  const figures = measures.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, measure] of measures.entries()) figures[i]?.push(await measure());
  }
  return figures.map(median);
}
