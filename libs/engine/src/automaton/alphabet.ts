export const MAX_CODE_POINT = 0x10ffff;

export function codePointsOf(text: string): number[] {
  const points: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at)!;
    points.push(point);
    if (point > 0xffff) at++;
  }
  return points;
}

/** Up to this many, sorting by insertion is several times faster than calling the built-in sort. */
const FEW = 48;

function sorted(values: readonly number[]): ArrayLike<number> {
  if (values.length > FEW) return Int32Array.from(values).sort();
  const result = values.slice();
  for (let i = 1; i < result.length; i++) {
    const value = result[i];
    let j = i;
    for (; j > 0 && result[j - 1] > value; j--) result[j] = result[j - 1];
    result[j] = value;
  }
  return result;
}

/** The `classStarts` that give each of the code points a class to itself. Negative ones are ignored. */
export function classesAround(points: readonly number[]): Int32Array {
  const ascending = sorted(points);
  const starts = [0];
  for (let i = 0; i < ascending.length; i++) {
    const point = ascending[i];
    if (point > starts[starts.length - 1]) starts.push(point);
    if (point === starts[starts.length - 1] && point < MAX_CODE_POINT) starts.push(point + 1);
  }
  return new Int32Array(starts);
}

export function classOf(classStarts: Int32Array, point: number): number {
  let low = 0;
  let high = classStarts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (classStarts[middle] <= point) low = middle;
    else high = middle - 1;
  }
  return low;
}
