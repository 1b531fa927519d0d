/**
 * A Levenshtein automaton for all words at once (Schulz and Mihov). After some text, only a window of `width`
 * neighbouring prefixes of the word can be within `maxEdits` of it. A shape is their distances; how it changes
 * depends only on which of the window's letters equal the next character, given as one bit for each.
 */
export interface EditTable {
  readonly width: number;
  readonly shapeCount: number;
  /** At `shape << width | equalLetters`: the next shape, or -1 if no prefix is close enough. Shape 0 starts. */
  readonly nextShape: Int16Array;
  /** At the same index: how far the window moves along the word. */
  readonly advance: Uint8Array;
  /** At `shape * width + i`: one more than the distance to the window's prefix `i`, or 0 if that is too far. */
  readonly accepts: Uint8Array;
}

interface Shape {
  readonly distances: number[];
  /** The distance to prefix `i + 2` if the next character is letter `i`, which would complete a swap. */
  readonly swaps: number[];
}

const tables: EditTable[] = [];

export function editTable(maxEdits: number, transpositions: boolean): EditTable {
  return (tables[maxEdits * 2 + Number(transpositions)] ??= tabulate(maxEdits, transpositions));
}

function tabulate(maxEdits: number, transpositions: boolean): EditTable {
  const width = 2 * maxEdits + 1;
  const tooFar = maxEdits + 1;
  const windowOf = (values: number[], start: number): number[] =>
    Array.from({ length: width }, (_, i) => Math.min(values[start + i] ?? tooFar, tooFar));

  const shapes: Shape[] = [];
  const ids = new Map<string, number>();
  const idOf = ({ distances, swaps }: Shape, start: number): number => {
    const shape = { distances: windowOf(distances, start), swaps: windowOf(swaps, start) };
    const key = JSON.stringify(shape);
    if (!ids.has(key)) ids.set(key, shapes.push(shape) - 1);
    return ids.get(key)!;
  };
  idOf({ distances: Array.from({ length: width }, (_, i) => i), swaps: [] }, 0);

  const nextShape: number[] = [];
  const advance: number[] = [];
  for (const shape of shapes) {
    for (let equalLetters = 0; equalLetters < 1 << width; equalLetters++) {
      const next = step(shape, equalLetters, transpositions);
      const start = next.distances.findIndex((distance) => distance < tooFar);
      nextShape.push(start < 0 ? -1 : idOf(next, start));
      advance.push(Math.max(start, 0));
    }
  }
  return {
    width,
    shapeCount: shapes.length,
    nextShape: Int16Array.from(nextShape),
    advance: Uint8Array.from(advance),
    accepts: Uint8Array.from(
      shapes.flatMap((shape) => shape.distances),
      (distance) => (distance < tooFar ? distance + 1 : 0),
    ),
  };
}

/** One row of the usual edit-distance matrix from the row before. */
function step({ distances, swaps }: Shape, equalLetters: number, transpositions: boolean): Shape {
  const equals = (letter: number): boolean => letter >= 0 && ((equalLetters >> letter) & 1) === 1;
  const next: number[] = [];
  for (let i = 0; i <= distances.length; i++) {
    const inserted = (distances[i] ?? Infinity) + 1;
    const deleted = (next[i - 1] ?? Infinity) + 1;
    const replaced = (distances[i - 1] ?? Infinity) + (equals(i - 1) ? 0 : 1);
    next.push(Math.min(inserted, deleted, replaced, equals(i - 2) ? swaps[i - 2] : Infinity));
  }
  return {
    distances: next,
    swaps: distances.map((distance, i) => (transpositions && equals(i + 1) ? distance + 1 : Infinity)),
  };
}
