// A closed line on the plane of stored coordinates. Edges that follow each other lie near each other, so a tree of
// boxes over them in their own order finds those near a point without sorting.
import { Bounds, CROSSES, firstItem, INSIDE, leafCount, OUTSIDE } from './bounds';

const LEAF_EDGES = 4;
/** A node's box is two vectors of x and y: the least and the greatest. */
const BOX_BYTES = 32;

// What `locate` gives.
export const WITHIN = 1;
const ON_EDGE = 2;

/** Followed by its vertices, as doubles x and y, and then its boxes. */
@unmanaged
export class Ring {
  /** The next ring of the shape, or 0. */
  next: usize;
  edges: i32;
  leaves: i32;
  isHole: bool;

  @inline vertex(index: i32): usize {
    return changetype<usize>(this) + RING_HEADER_BYTES + index * 16;
  }

  @inline box(node: i32): usize {
    return this.vertex(this.edges + 1) + node * BOX_BYTES;
  }

  /** `WITHIN` is set if a ray to the east crosses an odd number of the node's edges, and `ON_EDGE` if it starts on one. */
  locate(node: i32, x: f64, y: f64): i32 {
    const box = this.box(node);
    if (y < yAt(box) || y > yAt(box + 16) || x > xAt(box + 16)) return 0;
    if (node < this.leaves) {
      const first = this.locate(node * 2, x, y);
      const second = this.locate(node * 2 + 1, x, y);
      return (first ^ second) | (first & ON_EDGE);
    }
    let found = 0;
    const end = this.vertex(firstItem(node, 1, this.edges));
    for (let edge = this.vertex(firstItem(node, 0, this.edges)); edge < end; edge += 16) {
      const side = sideOf(edge, x, y);
      if (side === 0 && overlaps(edge, x, x, y, y)) return ON_EDGE;
      const rises = yAt(edge + 16) > y;
      found ^= i32(rises !== yAt(edge) > y) & i32(rises === side > 0);
    }
    return found;
  }

  relate(bounds: Bounds): i32 {
    if (this.touches(1, bounds.west, bounds.east, bounds.south, bounds.north)) return CROSSES;
    return this.locate(1, bounds.west, bounds.south) ? INSIDE : OUTSIDE;
  }

  /** Whether any of the node's edges has a point in the box. */
  private touches(node: i32, west: f64, east: f64, south: f64, north: f64): bool {
    if (!overlaps(this.box(node), west, east, south, north)) return false;
    if (node < this.leaves) {
      return this.touches(node * 2, west, east, south, north) || this.touches(node * 2 + 1, west, east, south, north);
    }
    const end = this.vertex(firstItem(node, 1, this.edges));
    for (let edge = this.vertex(firstItem(node, 0, this.edges)); edge < end; edge += 16) {
      if (!overlaps(edge, west, east, south, north)) continue;
      const a = sideOf(edge, west, south);
      const b = sideOf(edge, west, north);
      const c = sideOf(edge, east, south);
      const d = sideOf(edge, east, north);
      if (min(min(a, b), min(c, d)) <= 0 && max(max(a, b), max(c, d)) >= 0) return true;
    }
    return false;
  }
}

export const RING_HEADER_BYTES: i32 = 16;

function xAt(vertex: usize): f64 {
  return load<f64>(vertex);
}

function yAt(vertex: usize): f64 {
  return load<f64>(vertex, 8);
}

/** Positive if the point is to the left of the edge. */
function sideOf(edge: usize, x: f64, y: f64): f64 {
  return (xAt(edge + 16) - xAt(edge)) * (y - yAt(edge)) - (yAt(edge + 16) - yAt(edge)) * (x - xAt(edge));
}

/** Whether the box that two vertices span meets another. */
function overlaps(pair: usize, west: f64, east: f64, south: f64, north: f64): bool {
  const first = v128.load(pair);
  const second = v128.load(pair, 16);
  const startsBefore = f64x2.le(f64x2.pmin(first, second), f64x2(east, north));
  const endsAfter = f64x2.ge(f64x2.pmax(first, second), f64x2(west, south));
  return i64x2.all_true(v128.and(startsBefore, endsAfter));
}

export function ringBytes(edges: i32): i32 {
  return RING_HEADER_BYTES + (edges + 1) * 16 + leafCount(edges, LEAF_EDGES) * 2 * BOX_BYTES;
}

/** The vertices, the first of them again at the end, must be in place. */
export function finishRing(pointer: usize, edges: i32, isHole: bool, next: usize): void {
  const ring = changetype<Ring>(pointer);
  ring.next = next;
  ring.edges = edges;
  ring.leaves = leafCount(edges, LEAF_EDGES);
  ring.isHole = isHole;
  for (let node = ring.leaves * 2 - 1; node > 0; node--) {
    // A leaf spans its vertices, and any other node the four corners of its children's boxes.
    const isLeaf = node >= ring.leaves;
    const first = isLeaf ? ring.vertex(firstItem(node, 0, edges)) : ring.box(node * 2);
    const last = isLeaf ? ring.vertex(firstItem(node, 1, edges)) : first + 48;
    let least = v128.load(first);
    let greatest = least;
    for (let at = first + 16; at <= last; at += 16) {
      least = f64x2.pmin(least, v128.load(at));
      greatest = f64x2.pmax(greatest, v128.load(at));
    }
    v128.store(ring.box(node), least);
    v128.store(ring.box(node), greatest, 16);
  }
}
