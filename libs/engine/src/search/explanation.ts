/** How a score came about. The top `value` is the hit's score. */
export interface Explanation {
  readonly value: number;
  readonly description: string;
  readonly details: readonly Explanation[];
}

export function explanation(value: number, description: string, details: readonly Explanation[] = []): Explanation {
  return { value, description, details };
}
