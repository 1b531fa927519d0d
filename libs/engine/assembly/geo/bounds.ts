// How a shape lies to a box. They ascend, so the greatest is how a union lies.
export const OUTSIDE = 0;
/** Neither of the others is certain. */
export const CROSSES = 1;
export const INSIDE = 2;

/** A box of stored coordinates, edges included, that does not cross the date line. */
@unmanaged
export class Bounds {
  south: i32;
  north: i32;
  west: i32;
  east: i32;
}

/**
 * The trees here are complete and implicit: node 1 is the root, and node n has the children 2n and 2n + 1. The nodes
 * of each level share the items evenly. This gives a node's first item, and with `offset` 1 its end.
 */
export function firstItem(node: i32, offset: i32, count: i32): i32 {
  const level = 31 - clz(node);
  return i32((i64(node - (1 << level) + offset) * count) >> level);
}

/** The number of the first leaf, which is also how many there are. */
export function leafCount(items: i32, mostInLeaf: i32): i32 {
  let leaves = 1;
  while (i64(leaves) * mostInLeaf < items) leaves <<= 1;
  return leaves;
}
