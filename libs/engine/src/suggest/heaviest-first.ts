/**
 * The indexes of the weights above `floor`, heaviest first and then lowest first. A heap orders only as many as are
 * taken, which is usually a handful out of thousands.
 */
export function* heaviestFirst(weights: Float64Array, floor: number | undefined): Generator<number, void> {
  const heap = new Int32Array(weights.length);
  let size = 0;
  for (let i = 0; i < weights.length; i++) if (floor === undefined || weights[i] > floor) heap[size++] = i;

  const isBefore = (a: number, b: number): boolean => weights[a] > weights[b] || (weights[a] === weights[b] && a < b);
  const sink = (from: number, item: number): void => {
    let at = from;
    for (let child; (child = at * 2 + 1) < size; at = child) {
      if (child + 1 < size && isBefore(heap[child + 1], heap[child])) child++;
      if (!isBefore(heap[child], item)) break;
      heap[at] = heap[child];
    }
    heap[at] = item;
  };

  for (let at = (size >> 1) - 1; at >= 0; at--) sink(at, heap[at]);
  while (size > 0) {
    yield heap[0];
    sink(0, heap[--size]);
  }
}
